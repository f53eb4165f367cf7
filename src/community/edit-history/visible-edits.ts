import type { EntityManager, SelectQueryBuilder } from 'typeorm';
import { ShedError } from '../../formats/errors/shed-error.js';
import { parseId } from '../../platform/database/columns.js';
import type { Caller } from '../../registry/access/caller.js';
import { APPROVED } from '../../registry/access/visibility.js';
import { Installable } from '../../registry/installables/installable.entities.js';
import { Edit } from '../edits/edit.entity.js';
import { ownListOwners } from '../lists/list-access.js';
import { List } from '../lists/list.entities.js';

/**
 * Selects the edits that exist for this caller. What a list said while it was private stays private, and an installable
 * under review shows its edits to nobody.
 */
export function visibleEdits(db: EntityManager, caller: Caller | null): SelectQueryBuilder<Edit> {
  return db
    .createQueryBuilder(Edit, 'edit')
    .leftJoin(Installable, 'i', 'i.id = edit.installableId')
    .leftJoin(List, 'l', 'l.id = edit.listId')
    .where(
      `(i.id IS NOT NULL AND ${APPROVED.sql('i')} OR l.owner = ANY(:own) OR (l.published AND edit.state @> '{"list": {"published": true}}'))`,
      {
        own: ownListOwners(caller),
      },
    );
}

export async function findEdit(db: EntityManager, caller: Caller | null, id: string | number): Promise<Edit> {
  const edit = await visibleEdits(db, caller)
    .andWhere({ id: parseId(String(id)) })
    .getOne();
  if (!edit) throw new ShedError('not-found', `There is no edit ${id}.`, [], 'Check its number.');
  return edit;
}

export function refuseHidden(edit: Edit): Edit {
  if (edit.hiddenThrough === null) return edit;
  throw new ShedError('edit-hidden', `Edit ${edit.id} is hidden.`);
}
