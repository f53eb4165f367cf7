/** One query lists what a bundle holds, in the order in which it is sent, with the deltas that are stored for it. */
import type { EntityManager } from 'typeorm';
import { type Entry, LOGS } from '../../formats/mercurial/changegroup.js';
import { NULL_NODE } from '../../formats/mercurial/nodes.js';
import { MIB } from '../../platform/http/pace.js';
import { keyOf, type Prepared, readBody } from './stored-delta.entity.js';
import { FILE_TEXT_NAME, rowTextName } from './texts.js';

/** A span is the changesets numbered above `after`, up to and including `upTo`. */
export interface Span {
  installableId: number;
  after: number;
  upTo: number;
}

export interface SpanEntry extends Entry {
  number: number;
  /** These are the names of the text that the delta starts from, which is empty at a log's start, and of its result. */
  base: string;
  text: string;
  stored?: Prepared;
}

export interface Page {
  entries: SpanEntry[];
  isLast: boolean;
}

const PAGE_ENTRIES = 256;
export const PAGE_BYTES = MIB / 2;

function ofChangesets(column: 'text' | 'manifest', cursor: string): string {
  const [log, prefix] = column === 'text' ? [LOGS.changeset, ''] : [LOGS.manifest, 'manifest_'];
  return `SELECT ${log} AS log, '' COLLATE "C" AS path, number, ${prefix}parent AS parent, ${rowTextName(column)} AS text,
      concat(${prefix}node, ${prefix}parent, coalesce(${prefix}second_parent, '${NULL_NODE}'), node) COLLATE "C" AS nodes
    FROM changesets WHERE installable_id = $1 AND number > ${cursor} AND number <= $3 AND ${column} IS NOT NULL
    ORDER BY number LIMIT ${PAGE_ENTRIES}`;
}

const OF_FILES = `SELECT ${LOGS.file}, path, number, parent, ${FILE_TEXT_NAME},
    concat(node, parent, coalesce(second_parent, '${NULL_NODE}'),
      (SELECT node FROM changesets WHERE installable_id = $1 AND number = file.number))
  FROM changeset_files file
  WHERE installable_id = $1 AND (path, number) > ($7, $8) AND number > $2 AND number <= $3
  ORDER BY path, number LIMIT ${PAGE_ENTRIES}`;

const PARENT_TEXT = `CASE log
  WHEN ${LOGS.changeset} THEN (SELECT ${rowTextName('text')} FROM changesets WHERE installable_id = $1 AND node = entry.parent)
  WHEN ${LOGS.manifest} THEN (SELECT ${rowTextName('manifest')} FROM changesets
    WHERE installable_id = $1 AND manifest_node = entry.parent AND manifest IS NOT NULL LIMIT 1)
  ELSE (SELECT ${FILE_TEXT_NAME} FROM changeset_files
    WHERE installable_id = $1 AND path = entry.path AND node = entry.parent ORDER BY number DESC LIMIT 1) END`;

/** An entry's base is the one before it in its log, on this page or the last. The first of a log has `firstBase`. */
function pageQuery(firstBase: string): string {
  return `WITH entries AS (
      (${ofChangesets('text', '$4')}) UNION ALL (${ofChangesets('manifest', '$5')}) UNION ALL (${OF_FILES})
      ORDER BY log, path, number LIMIT ${PAGE_ENTRIES}
    ), based AS (
      SELECT *, coalesce(lag(text) OVER (PARTITION BY log, path ORDER BY number),
        CASE WHEN (log, path) = ($6, $7) THEN $9::text END, ${firstBase}, '') AS base FROM entries entry
    ), counted AS (
      SELECT *, sum(length(body)) OVER (ORDER BY log, path, number ROWS UNBOUNDED PRECEDING EXCLUDE CURRENT ROW) AS before
      FROM based LEFT JOIN LATERAL (SELECT body FROM deltas WHERE key = ${keyOf("base || ' ' || text")} LIMIT 1) stored ON true
    )
    SELECT log, path, number, nodes, base, text, body FROM counted WHERE coalesce(before, 0) < ${PAGE_BYTES}
    ORDER BY log, path, number`;
}

// In a clone no log's first entry has a parent, and PostgreSQL would take time to get ready for looking it up.
const [CLONE_PAGE, PULL_PAGE] = [pageQuery('NULL'), pageQuery(PARENT_TEXT)];

/** Returns the page of a span's entries that follows `last`. */
export async function pageOf(db: EntityManager, { installableId, after, upTo }: Span, last?: SpanEntry): Promise<Page> {
  const { log, path, number, text } = last ?? { log: LOGS.changeset, path: '', number: after, text: null };
  const cursorIn = (each: number): number => (each === log ? number : each < log ? upTo : after);
  const values = [
    installableId,
    after,
    upTo,
    cursorIn(LOGS.changeset),
    cursorIn(LOGS.manifest),
    log,
    path,
    number,
    text,
  ];
  const rows = await db.query<(SpanEntry & { body: Buffer | null })[]>(after < 0 ? CLONE_PAGE : PULL_PAGE, values);
  for (const row of rows) row.stored = readBody(deltaName(row), row.body);
  const bytes = rows.reduce((sum, { body }) => sum + (body?.length ?? 0), 0);
  return { entries: rows, isLast: rows.length < PAGE_ENTRIES && bytes < PAGE_BYTES };
}

export function deltaName({ base, text }: SpanEntry): string {
  return `${base} ${text}`;
}
