import type { EntityManager } from 'typeorm';
import { Matches } from '../../discovery/search/matches.js';
import { SearchFilter } from '../../discovery/search/search.schemas.js';
import { viewInstallables } from '../../registry/installables/installable-views.js';
import { toolinfoOf, ToolinfoRecord } from './toolinfo-record.js';

const BATCH = 500;

export async function exportToolinfo(
  db: EntityManager,
  shedUrl: string,
  filter: SearchFilter,
): Promise<ToolinfoRecord[]> {
  const { clauses, values } = new Matches(filter, false);
  const offered = filter.type === 'external' ? '' : 'AND i.latest_id IS NOT NULL';
  const ids = (await db.query<{ id: number }[]>(`SELECT i.id ${clauses} ${offered} ORDER BY i.id`, values)).map(
    ({ id }) => id,
  );
  const records: ToolinfoRecord[] = [];
  for (let start = 0; start < ids.length; start += BATCH) {
    const views = await viewInstallables(db, ids.slice(start, start + BATCH));
    records.push(...views.map((view) => toolinfoOf(shedUrl, view)));
  }
  return records;
}
