import { type EntityManager, In } from 'typeorm';
import { insertAll, insertUnlessTaken } from '../../platform/database/database.js';
import { Tag, Tagging, tagKey } from './tag.entities.js';

/** Gives an installable exactly these tags, creating those that are new. */
export async function assignTags(tx: EntityManager, installableId: number, names: readonly string[]): Promise<void> {
  for (const name of names) {
    if (!(await tx.existsBy(Tag, { key: tagKey(name) })))
      await insertUnlessTaken(tx, Tag, { name, key: tagKey(name), implicit: true });
  }
  const tags = await tx.findBy(Tag, { key: In(names.map(tagKey)) });
  await tx.delete(Tagging, { installableId });
  await insertAll(
    tx,
    Tagging,
    tags.map((tag) => ({ installableId, tagId: tag.id })),
  );
}
