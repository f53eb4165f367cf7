import type { EntityManager } from 'typeorm';
import { matching } from '../../discovery/search/matches.js';
import { SearchFilter } from '../../discovery/search/search.schemas.js';
import type { Declarations } from '../../formats/inspect/contents.js';
import { Bindings } from '../../platform/database/sql.js';
import type { Items, Pace } from '../../platform/http/pace.js';
import { viewInstallables } from '../../registry/installables/installable-views.js';
import { STATEMENT_ROW, type StatementRow, viewStatement } from '../../registry/revisions/statement-views.js';
import { toolinfoOf, ToolinfoRecord } from './toolinfo-record.js';

export async function exportToolinfo(
  db: EntityManager,
  pace: Pace,
  shedUrl: string,
  filter: SearchFilter,
): Promise<Items<ToolinfoRecord>> {
  const { bind, values } = new Bindings();
  const clauses = matching(filter, bind);
  const offered = filter.type === 'external' ? '' : 'AND i.latest_id IS NOT NULL';
  const [{ ids }] = await db.query<[{ ids: number[] }]>(
    `SELECT to_json(ARRAY(SELECT i.id ${clauses} ${offered} ORDER BY i.id)) AS ids`,
    values,
  );
  return pace.stream(ids, async (batch) => {
    const ofLatest = await licensesOfLatest(db, batch);
    return pace.map(await viewInstallables(db, batch), (view) =>
      toolinfoOf(shedUrl, { ...view, license: view.license ?? ofLatest.get(view.id) ?? null }),
    );
  });
}

/** Most records name no licence, because tools state theirs in their XML. */
async function licensesOfLatest(db: EntityManager, ids: readonly number[]): Promise<Map<number, string | undefined>> {
  const rows = await db.query<({ id: number; stated: StatementRow } & Pick<Declarations, 'workflows'>)[]>(
    `SELECT i.id, ${STATEMENT_ROW} AS stated, r.declarations->'workflows' AS workflows
     FROM installables i JOIN revisions r ON r.id = i.latest_id WHERE i.id = ANY($1) AND i.license IS NULL`,
    [ids],
  );
  return new Map(rows.map((row) => [row.id, viewStatement(row.stated, row).license?.text]));
}
