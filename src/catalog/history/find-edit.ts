import {
  ArrayContains,
  type EntityManager,
  type FindOptionsWhere,
  JsonContains,
  LessThan,
  type SelectQueryBuilder,
} from 'typeorm';
import { parseId } from '../../platform/database/columns.js';
import { ShedError } from '../../platform/errors/shed-error.js';
import { ownListOwners } from '../../registry/auth/access-policy.js';
import type { Caller } from '../../registry/auth/caller.js';
import { Installable } from '../../registry/installables/installable.entities.js';
import { List } from '../lists/list.entities.js';
import { Edit } from './edit.entity.js';

/** Whose history it is. */
export type SubjectKey = { installableId: number } | { listId: number };

export function keyOf({ installableId, listId }: Edit): SubjectKey {
  return installableId === null ? { listId: listId as number } : { installableId };
}

/** The newest first. */
export function editsOf(db: EntityManager, key: SubjectKey, where: FindOptionsWhere<Edit>): Promise<Edit[]> {
  return db.find(Edit, { where: { ...key, ...where }, order: { id: 'DESC' } });
}

export function lastEdit(db: EntityManager, key: SubjectKey, where: FindOptionsWhere<Edit> = {}): Promise<Edit | null> {
  return db.findOne(Edit, { where: { ...key, ...where }, order: { id: 'DESC' } });
}

export function lastEditOf(db: EntityManager, key: SubjectKey, field: string): Promise<Edit | null> {
  return lastEdit(db, key, { fields: ArrayContains([field]) });
}

export function editBefore(db: EntityManager, edit: Edit): Promise<Edit | null> {
  return lastEdit(db, keyOf(edit), { id: LessThan(edit.id) });
}

/** The last one before it that readers can have seen. */
export function shownBefore(db: EntityManager, edit: Edit): Promise<Edit | null> {
  if (edit.listId === null) return editBefore(db, edit);
  return lastEdit(db, keyOf(edit), { id: LessThan(edit.id), state: JsonContains({ list: { published: true } }) });
}

/** The edits that exist for this caller. What a list said while it was private stays private, and a review hides all. */
export function visibleEdits(db: EntityManager, caller: Caller | null): SelectQueryBuilder<Edit> {
  return db
    .createQueryBuilder(Edit, 'edit')
    .leftJoin(Installable, 'i', 'i.id = edit.installableId')
    .leftJoin(List, 'l', 'l.id = edit.listId')
    .where(
      `(i.id IS NOT NULL AND i.review IS NULL OR l.owner = ANY(:own) OR (l.published AND edit.state @> '{"list": {"published": true}}'))`,
      {
        own: ownListOwners(caller),
      },
    );
}

export async function findEdit(db: EntityManager, caller: Caller | null, id: string | number): Promise<Edit> {
  const edit = await visibleEdits(db, caller)
    .andWhere({ id: parseId(String(id)) })
    .getOne();
  if (!edit) throw new ShedError('not-found', `There is no edit ${id}.`);
  return edit;
}

export function refuseHidden(edit: Edit): Edit {
  if (edit.hiddenThrough === null) return edit;
  throw new ShedError('edit-hidden', `Edit ${edit.id} is hidden.`);
}
