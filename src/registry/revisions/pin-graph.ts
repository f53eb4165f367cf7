import type { EntityManager } from 'typeorm';
import type { ToolDetails } from '../../formats/galaxy/contents.js';
import { unseen } from '../../platform/database/sql.js';
import {
  FREE_WEIGHT,
  idsOf,
  MAX_WEIGHT,
  type Pace,
  totalWeight,
  type Weighed,
  WEIGHTS,
} from '../../platform/http/pace.js';
import { loadRevisions } from './find-revision.js';
import type { Revision } from './revision.entities.js';

export interface Reached {
  revision: Revision;
  /** A revision counts as a member if it is a start, or is reached through suites' members alone. */
  isMember: boolean;
}

/** A graph of up to this many revisions is weighed by one query. */
const FIRST_LOOK = 400;

/** Returns SQL for the weight of the revision `r`, with its tools and those of their details. `||` undoes compression. */
export function revisionWeight(details: readonly (keyof ToolDetails)[]): string {
  const ofTool = ["summary || '{}'", ...details.map((field) => `coalesce(details->'${field}', 'null')`)];
  return `(${WEIGHTS.record} + octet_length(r.message) + pg_column_size(r.warnings || '[]')
    + pg_column_size(r.declarations || '{}') + pg_column_size(r.description || '{}')
    + (SELECT coalesce(sum(${ofTool.map((part) => `pg_column_size(${part})`).join(' + ')}), 0)::int
       FROM revision_tools WHERE revision_id = r.id))`;
}

/** A reader says whether it follows pins that are only for compiling, and which details of tools it loads. */
interface Reading {
  withCompilers?: boolean;
  details?: (keyof ToolDetails)[];
}

/** Returns the starts and all that they pin, the oldest first, once the read may hold them all. */
export async function weighGraph(
  db: EntityManager,
  pace: Pace,
  startIds: readonly number[],
  { withCompilers = false, details = [] }: Reading = {},
): Promise<Weighed[]> {
  // `OFFSET 0` keeps the planner from reading every pin of the shed for each link of a long chain.
  const weigh = (limit: number): Promise<Weighed[]> =>
    db.query(
      `WITH RECURSIVE reached (id) AS (
         SELECT unnest(${unseen('$1', 'int[]')}) UNION SELECT pinned_id FROM reached,
           LATERAL (SELECT pinned_id FROM pins WHERE revision_id = id AND (${withCompilers} OR NOT only_for_compiling) OFFSET 0) pinned
       )
       SELECT id, ${revisionWeight(details)} + (SELECT count(*)::int * ${WEIGHTS.line} FROM pins WHERE revision_id = r.id)
         + (SELECT octet_length(description) FROM installables WHERE id = r.installable_id) AS weight
       FROM revisions r WHERE id = ANY(ARRAY(TABLE reached LIMIT ${unseen('$2', 'int')})) ORDER BY id`,
      [startIds, limit + 1],
    );
  const isLarge = startIds.length > FIRST_LOOK;
  let graph = isLarge ? [] : await weigh(FIRST_LOOK);
  if (isLarge || graph.length > FIRST_LOOK) {
    await pace.work(FREE_WEIGHT + WEIGHTS.record);
    graph = await weigh(MAX_WEIGHT / WEIGHTS.record);
  }
  await pace.hold(
    totalWeight(graph),
    'Ask for fewer revisions at once, such as the members or dependencies one by one.',
  );
  return graph;
}

/** Returns the revisions of a graph, the oldest first. */
export function loadGraph(db: EntityManager, pace: Pace, graph: readonly Weighed[]): Promise<Revision[]> {
  return pace.load(graph, async (batch) =>
    (await loadRevisions(db, idsOf(batch))).sort((left, right) => left.id - right.id),
  );
}

/** Returns the starts and all that is installed with them. Pins point back in time, so there is no cycle. */
export async function reachedFrom(
  db: EntityManager,
  starts: readonly { id: number; isMember: boolean }[],
): Promise<Reached[]> {
  const rows = await db.query<{ id: number; isMember: boolean }[]>(
    `WITH RECURSIVE reached (id, is_member) AS (
       SELECT * FROM unnest($1::int[], $2::boolean[])
       UNION
       SELECT pinned_id, is_member AND kind = 'member' FROM reached JOIN pins ON revision_id = id
       WHERE NOT only_for_compiling
     )
     SELECT id, bool_or(is_member) AS "isMember" FROM reached GROUP BY id`,
    [idsOf(starts), starts.map(({ isMember }) => isMember)],
  );
  const members = new Set(rows.filter((row) => row.isMember).map((row) => row.id));
  const revisions = await loadRevisions(
    db,
    rows.map((row) => row.id),
  );
  return revisions
    .sort((left, right) => left.id - right.id)
    .map((revision) => ({ revision, isMember: members.has(revision.id) }));
}
