import { ArrayContains, type EntityManager, type FindOptionsWhere, JsonContains, LessThan } from 'typeorm';
import { Edit } from './edit.entity.js';

/** A key names the editable that an edit belongs to. */
export type EditableKey = { installableId: number } | { listId: number };

export function keyOf({ installableId, listId }: Edit): EditableKey {
  return installableId === null ? { listId: listId as number } : { installableId };
}

/** Returns the editable's matching edits, the newest first. */
export function editsOf(db: EntityManager, key: EditableKey, where: FindOptionsWhere<Edit>): Promise<Edit[]> {
  return db.find(Edit, { where: { ...key, ...where }, order: { id: 'DESC' } });
}

export function lastEdit(
  db: EntityManager,
  key: EditableKey,
  where: FindOptionsWhere<Edit> = {},
): Promise<Edit | null> {
  return db.findOne(Edit, { where: { ...key, ...where }, order: { id: 'DESC' } });
}

export function lastEditOf(db: EntityManager, key: EditableKey, field: string): Promise<Edit | null> {
  return lastEdit(db, key, { fields: ArrayContains([field]) });
}

export function editBefore(db: EntityManager, edit: Edit): Promise<Edit | null> {
  return lastEdit(db, keyOf(edit), { id: LessThan(edit.id) });
}

/** Returns the last earlier edit that readers can have seen, which skips the time in which a list was private. */
export function shownBefore(db: EntityManager, edit: Edit): Promise<Edit | null> {
  if (edit.listId === null) return editBefore(db, edit);
  return lastEdit(db, keyOf(edit), { id: LessThan(edit.id), state: JsonContains({ list: { published: true } }) });
}
