/** These queries return one page of the matches, in order, with the count of all. */
import type { EntityManager } from 'typeorm';
import { NAMED } from '../../formats/search/fields.js';
import { MAX_TEXT } from '../../formats/search/passages.js';
import { Bindings, likePattern } from '../../platform/database/sql.js';
import type { PageQuery } from '../../platform/http/pages.js';
import { SHOWN_REVISION_ID } from '../../registry/access/visibility.js';
import type { Filter } from './filters.js';
import { ORDERS } from './listing.js';
import { HELP, hitColumns, PASSAGES, passing, type Scope, UNKNOWN_PASSAGE, type Wanted, withFound } from './matches.js';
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

type Bind = Bindings['bind'];

/** These pieces of SQL say how matches make a page. */
interface Ranking {
  scope: Scope;
  /** A row with an `installable_id` must meet this condition. */
  passes: string;
  /** The penalty is taken from a row's score. It is null if scores do not count. */
  penalty: string | null;
  /** The order is that of the installables, `i`, whose scores are equal. */
  order: string;
  /** This query gives what is shown of the row `page`, whose installable is `i`. */
  select: string;
}

const EVERY_TOOL = 'WITH found AS (SELECT installable_id, place, 0 AS score FROM search_tools)';
const DEPRECATED = 'SELECT id FROM installables WHERE deprecation_reason IS NOT NULL';

export async function rankInstallables(
  db: EntityManager,
  wanted: Wanted,
  query: SearchQuery & Filter,
  withReasons: boolean,
): Promise<Ranked<RankedInstallable>> {
  const { bind, values } = new Bindings();
  const isByRank = query.sort === 'relevance';
  const sql = pageOf(wanted, query, bind, {
    scope: 'installables',
    passes: passing(query, bind),
    // What is deprecated comes last, unless it was asked for by name.
    penalty: isByRank ? `CASE WHEN installable_id IN (${DEPRECATED}) THEN ${NAMED * 50} ELSE 0 END` : null,
    order: isByRank ? ORDERS.downloads : ORDERS[query.sort],
    select: `SELECT i.id ${withReasons ? `, ${reasons(wanted, bind)}` : ''}`,
  });
  const [ranked] = await db.query<[Ranked<RankedInstallable>]>(sql, values);
  return ranked;
}

/** Ranks the tools of the latest revisions of what is not deprecated. */
export async function rankTools(db: EntityManager, wanted: Wanted, page: PageQuery): Promise<Ranked<RankedTool>> {
  const { bind, values } = new Bindings();
  const sql = pageOf(wanted, page, bind, {
    scope: 'tools',
    passes: `installable_id NOT IN (${DEPRECATED} UNION ALL SELECT id FROM installables WHERE latest_id IS NULL)`,
    penalty: '0',
    order: `${ORDERS.downloads}, place`,
    select: `SELECT i.owner, i.name AS installable, tool_id AS id, summary->'name' AS name, summary->'description' AS description
      FROM revision_tools WHERE revision_id = i.latest_id
        AND path = (SELECT path FROM search_tools WHERE installable_id = i.id AND place = page.place)`,
  });
  const [ranked] = await db.query<[Ranked<RankedTool>]>(sql, values);
  return ranked;
}

/** A common word has thousands of matches, so only those that can reach the page are joined with anything. */
function pageOf(
  wanted: Wanted,
  page: PageQuery,
  bind: Bind,
  { scope, passes, penalty, order, select }: Ranking,
): string {
  const number = (value: number): string => `(SELECT ${bind(value, 'bigint')})`;
  const [size, start] = [number(page.limit), number(page.offset)];
  const end = `${start} + ${size}`;
  // The index has the matches of one word by weight. If enough of them fill the page, the lighter ones are only counted.
  const [word, ...others] = wanted.words;
  const hasFloor = word !== undefined && others.length === 0 && penalty !== null;
  const floor = hasFloor
    ? `coalesce((SELECT weight FROM search_terms
        WHERE of_tool = ${scope === 'tools'} AND term = (SELECT ${bind(word)}) AND ${passes} AND ${penalty} = 0
        ORDER BY weight DESC OFFSET greatest(${end}, ${HELP.below}) LIMIT 1), 0)`
    : '0';
  const found = word === undefined ? EVERY_TOOL : withFound(wanted, scope, bind, floor);
  const ofPassed = '(SELECT count(*) FROM passed)';
  const ofHits = `(SELECT count(DISTINCT installable_id::bigint << 32 | place) FROM all_hits WHERE ${passes})`;
  const installable = (row: string): string =>
    `LATERAL (SELECT * FROM installables WHERE id = ${row}.installable_id OFFSET 0) i`;
  return `${found}, passed AS (SELECT *, ${penalty === null ? '0' : `score - ${penalty}`} AS rank FROM found WHERE ${passes})
    SELECT ${hasFloor ? `CASE WHEN (TABLE floor) > 0 THEN ${ofHits} ELSE ${ofPassed} END` : ofPassed}::int AS total,
      to_json(ARRAY(
        SELECT to_json(shown) FROM (
          SELECT passed.* FROM passed, ${installable('passed')}
          WHERE rank >= (SELECT min(rank) FROM (SELECT rank FROM passed ORDER BY rank DESC LIMIT ${end}) best)
          ORDER BY rank DESC, ${order} LIMIT ${size} OFFSET ${start}
        ) page, ${installable('page')}, LATERAL (${select} OFFSET 0) shown)) AS rows`;
}

function reasons({ words }: Wanted, bind: Bind): string {
  const hits = hitColumns(words).map((hit, index) => {
    const firstWithPart = `(SELECT passage FROM jsonb_array_elements(passages) passage
      WHERE lower(passage->>'text') LIKE ${bind(likePattern(words[index - 1] ?? ''))} LIMIT 1)`;
    return `json_build_array(${hit}, CASE WHEN ${hit} % ${PASSAGES} = ${UNKNOWN_PASSAGE} THEN ${firstWithPart}
      ELSE passages->(${hit} % ${PASSAGES})::int END)`;
  });
  return `(SELECT json_build_array(${hits.join(', ')}) FROM search_documents WHERE installable_id = i.id) AS hits,
    CASE WHEN help_place IS NOT NULL THEN (
      SELECT json_build_object('tool', tool_id, 'text', left(details->'help'->>'text', ${MAX_TEXT}))
      FROM search_tools t JOIN revision_tools USING (path)
      WHERE t.installable_id = i.id AND t.place = help_place AND revision_id = ${SHOWN_REVISION_ID}) END AS help`;
}
