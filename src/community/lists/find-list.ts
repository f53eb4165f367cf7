import type { EntityManager, SelectQueryBuilder } from 'typeorm';
import { ShedError } from '../../formats/errors/shed-error.js';
import { parseId } from '../../platform/database/columns.js';
import type { Caller } from '../../registry/access/caller.js';
import { ownListOwners } from './list-access.js';
import { List } from './list.entities.js';

/** Selects the lists that exist for this caller. */
export function visibleLists(db: EntityManager, caller: Caller | null): SelectQueryBuilder<List> {
  return db
    .createQueryBuilder(List, 'list')
    .where('(list.published OR list.owner = ANY(:own))', { own: ownListOwners(caller) });
}

export async function findList(
  db: EntityManager,
  caller: Caller | null,
  id: string,
  { lock = false } = {},
): Promise<List> {
  const wanted = visibleLists(db, caller).andWhere({ id: parseId(id) });
  const list = await (lock ? wanted.setLock('for_no_key_update') : wanted).getOne();
  if (list) return list;
  const advice = 'Check its number. It may have been deleted, or be private to its owner.';
  throw new ShedError('not-found', `There is no list ${id}.`, [], advice);
}
