import { type EntityManager, In } from 'typeorm';
import { insertAll, insertUnlessTaken } from '../../platform/database/rows.js';
import { Tag, Tagging, tagKey } from './tag.entities.js';

/** Gives an installable exactly these tags, creating those that are new. Returns false if it had them already. */
export async function assignTags(tx: EntityManager, installableId: number, names: readonly string[]): Promise<boolean> {
  for (const name of names) {
    if (!(await tx.existsBy(Tag, { key: tagKey(name) })))
      await insertUnlessTaken(tx, Tag, { name, key: tagKey(name), implicit: true });
  }
  const tags = await tx.findBy(Tag, { key: In(names.map(tagKey)) });
  const had = await tx.findBy(Tagging, { installableId });
  if (had.length === tags.length && had.every(({ tagId }) => tags.some(({ id }) => id === tagId))) return false;
  await tx.delete(Tagging, { installableId });
  await insertAll(
    tx,
    Tagging,
    tags.map((tag) => ({ installableId, tagId: tag.id })),
  );
  return true;
}
