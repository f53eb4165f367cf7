/** The list of installables when there are no words to search for. */
import type { EntityManager } from 'typeorm';
import { Bindings } from '../../platform/database/sql.js';
import { APPROVED, NOT_FOR_GALAXY } from '../../registry/access/visibility.js';
import { conditionsOf, type Filter } from './filters.js';
import type { SearchQuery } from './search.schemas.js';

const BY_NAME = 'i.name, i.owner';

/** Each order is SQL for the installable `i`. */
export const ORDERS = {
  relevance: BY_NAME,
  name: BY_NAME,
  updated: `i.updated_at DESC, ${BY_NAME}`,
  downloads: `i.downloads DESC, ${BY_NAME}`,
};

/** Returns the SQL from `FROM` to the end of `WHERE` for the installables, `i`, that pass the filters. */
export function listedBy(filter: Filter, bind: Bindings['bind']): string {
  const conditions = [APPROVED.sql('i'), ...conditionsOf(filter, bind)];
  if (filter.forGalaxy) conditions.push(`i.id NOT IN (${NOT_FOR_GALAXY})`);
  return `FROM installables i WHERE ${conditions.join(' AND ')}`;
}

export async function listPage(
  db: EntityManager,
  query: SearchQuery & Filter,
): Promise<{ ids: number[]; total: number }> {
  const { bind, values } = new Bindings();
  const listed = listedBy(query, bind);
  const [page] = await db.query<[{ ids: number[]; total: number }]>(
    `SELECT (SELECT count(*)::int ${listed}) AS total,
       to_json(ARRAY(SELECT i.id ${listed} ORDER BY ${ORDERS[query.sort]}
                     LIMIT ${bind(query.limit, 'int')} OFFSET ${bind(query.offset, 'int')})) AS ids`,
    values,
  );
  return page;
}
