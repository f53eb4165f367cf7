/** These queries return one page of the matches, in order, with the count of all. */
import type { EntityManager } from 'typeorm';
import { NAMED } from '../../formats/search/fields.js';
import { Bindings, likePattern } from '../../platform/database/sql.js';
import type { PageQuery } from '../../platform/http/pages.js';
import { SHOWN_REVISION_ID } from '../../registry/access/visibility.js';
import type { Filter } from './filters.js';
import { ORDERS } from './listing.js';
import { hitColumns, PASSAGES, passing, UNKNOWN_PASSAGE, type Wanted, withFound } from './matches.js';
import type { SearchMatch, SearchQuery } from './search.schemas.js';

export interface Ranked<Row> {
  total: number;
  rows: Row[];
}

export interface RankedInstallable {
  id: number;
  /** These are the best hit and its passage for the query as a whole, and then for each word. */
  hits?: [hit: number | null, passage: SearchMatch | null][];
  help?: { tool: string; text: string } | null;
}

export interface RankedTool {
  id: string;
  name: string;
  description: string;
  owner: string;
  installable: string;
}

const DEPRECATED = 'SELECT id FROM installables WHERE deprecation_reason IS NOT NULL';

export async function rankInstallables(
  db: EntityManager,
  wanted: Wanted,
  query: SearchQuery & Filter,
  withReasons: boolean,
): Promise<Ranked<RankedInstallable>> {
  const { bind, values } = new Bindings();
  const found = withFound(wanted, 'installables', bind);
  // What is deprecated comes last, unless it was asked for by name.
  const rank = `score - CASE WHEN installable_id IN (${DEPRECATED}) THEN ${NAMED * 50} ELSE 0 END`;
  const isByRank = query.sort === 'relevance';
  const [ranked] = await db.query<[Ranked<RankedInstallable>]>(
    `${found}, passed AS NOT MATERIALIZED (SELECT *, ${isByRank ? rank : '0'} AS rank FROM found WHERE ${passing(query, bind)})
     ${pageOf(query, bind, isByRank ? `rank DESC, ${ORDERS.downloads}` : ORDERS[query.sort], withReasons ? `i.id, ${reasons(wanted, bind)}` : 'i.id')}`,
    values,
  );
  return ranked;
}

/** Ranks the tools of the latest revisions of what is not deprecated. */
export async function rankTools(db: EntityManager, wanted: Wanted, page: PageQuery): Promise<Ranked<RankedTool>> {
  const { bind, values } = new Bindings();
  const summary = `(SELECT summary FROM search_tools t JOIN revision_tools USING (path)
    WHERE t.installable_id = i.id AND t.place = page.place AND revision_id = i.latest_id OFFSET 0) tool`;
  const columns = `i.owner, i.name AS installable, summary->'id' AS id, summary->'name' AS name, summary->'description' AS description`;
  const found =
    wanted.words.length > 0
      ? withFound(wanted, 'tools', bind)
      : 'WITH found AS (SELECT installable_id, place, 0 AS score FROM search_tools)';
  const [ranked] = await db.query<[Ranked<RankedTool>]>(
    `${found}, passed AS NOT MATERIALIZED (SELECT *, score AS rank FROM found
       WHERE installable_id NOT IN (${DEPRECATED} UNION ALL SELECT id FROM installables WHERE latest_id IS NULL))
     ${pageOf(page, bind, `rank DESC, ${ORDERS.downloads}, place`, columns, `, LATERAL ${summary}`)}`,
    values,
  );
  return ranked;
}

/** A common word has thousands of matches, so only those whose rank can reach the page are joined with anything. */
function pageOf(
  { limit, offset }: PageQuery,
  bind: Bindings['bind'],
  order: string,
  columns: string,
  more = '',
): string {
  const [size, start] = [limit, offset].map((number) => `(SELECT ${bind(number, 'bigint')})`) as [string, string];
  const installable = (row: string): string =>
    `LATERAL (SELECT * FROM installables WHERE id = ${row}.installable_id OFFSET 0) i`;
  return `SELECT (SELECT count(*)::int FROM passed) AS total, to_json(ARRAY(
      SELECT to_json(shown) FROM (
        SELECT ${columns} FROM (
          SELECT passed.* FROM passed, ${installable('passed')}
          WHERE rank >= (SELECT min(rank) FROM (SELECT rank FROM passed ORDER BY rank DESC LIMIT ${start} + ${size}) best)
          ORDER BY ${order} LIMIT ${size} OFFSET ${start}
        ) page, ${installable('page')} ${more}) shown)) AS rows`;
}

function reasons({ words }: Wanted, bind: Bindings['bind']): string {
  const hits = hitColumns(words).map((hit, index) => {
    const firstWithPart = `(SELECT passage FROM jsonb_array_elements(passages) passage
      WHERE lower(passage->>'text') LIKE ${bind(likePattern(words[index - 1] ?? ''))} LIMIT 1)`;
    return `json_build_array(${hit}, CASE WHEN ${hit} % ${PASSAGES} = ${UNKNOWN_PASSAGE} THEN ${firstWithPart}
      ELSE passages->(${hit} % ${PASSAGES})::int END)`;
  });
  return `(SELECT json_build_array(${hits.join(', ')}) FROM search_documents WHERE installable_id = i.id) AS hits,
    CASE WHEN help_place IS NOT NULL THEN (
      SELECT json_build_object('tool', tool_id, 'text', left(details->'help'->>'text', 30000))
      FROM search_tools t JOIN revision_tools USING (path)
      WHERE t.installable_id = i.id AND t.place = help_place AND revision_id = ${SHOWN_REVISION_ID}) END AS help`;
}
