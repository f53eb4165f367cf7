import type { EntityManager } from 'typeorm';
import type { InstallableName, InstallableType, RevisionName } from '../../../formats/names.js';
import { unseen } from '../../../platform/database/sql.js';
import { FEW_ROWS, type Pace } from '../../../platform/http/pace.js';
import { PUBLIC } from '../../access/visibility.js';
import type { Revision } from '../revision.entities.js';

type Columns = 'id' | 'baseVersion' | 'rebuild' | 'publishedAt' | 'sha256' | 'yankReason' | 'quarantineReason';

/** The facts of a revision are all that its standing depends on, apart from the facts of other revisions. */
export interface Facts extends RevisionName, Pick<Revision, Columns | 'replacementId'> {
  type: InstallableType;
  changeset: string | null;
  public: boolean;
  /** These revisions are installed with it. */
  pinnedIds: number[];
  latestId: number | null;
  deprecationReason: string | null;
  successor: (InstallableName & { type: InstallableType; latestId: number | null }) | null;
  broken: { reason: string; by: string } | null;
}

const ADVICE = 'Ask for fewer revisions at once.';

let broken = 'NULL::json';

/** A module outside the core says what is broken. Its SQL gives `{reason, by}` or null for the installable `i`. */
export function readBrokenFrom(sql: string): void {
  broken = sql;
}

/** Returns the condition in SQL that the installable `i` itself gives its revisions no remark. */
export function isUnremarked(): string {
  return `(i.deprecation_reason IS NULL AND ${broken} IS NULL)`;
}

/** Returns SQL for the facts of the `starts`, of all that they need and of all that may take their place, the oldest first. */
function factsFrom(starts: string, limit: string): string {
  // `OFFSET 0` keeps the planner from reading every pin of the shed for each link of a long chain.
  return `WITH RECURSIVE reached (id) AS (
     ${starts} UNION SELECT next FROM reached, LATERAL (
       SELECT pinned_id FROM pins WHERE revision_id = reached.id AND NOT only_for_compiling
       UNION ALL
       SELECT unnest(ARRAY[replacement_id, latest_id, (SELECT latest_id FROM installables WHERE id = i.successor_id)])
       FROM revisions r JOIN installables i ON i.id = r.installable_id WHERE r.id = reached.id OFFSET 0
     ) step (next) WHERE next IS NOT NULL
   )
   SELECT r.id, i.owner, i.name, r.version, i.type, r.sha256, r.base_version AS "baseVersion", r.rebuild,
     r.published_at AS "publishedAt", ${PUBLIC.sql('r')} AS public,
     (SELECT left(node, 12) FROM changesets WHERE revision_id = r.id) AS changeset,
     r.yank_reason AS "yankReason", r.quarantine_reason AS "quarantineReason", r.replacement_id AS "replacementId",
     to_json(ARRAY(SELECT pinned_id FROM pins WHERE revision_id = r.id AND NOT only_for_compiling ORDER BY 1))
       AS "pinnedIds",
     i.latest_id AS "latestId", i.deprecation_reason AS "deprecationReason", ${broken} AS broken,
     (SELECT json_build_object('owner', owner, 'name', name, 'type', type, 'latestId', latest_id)
      FROM installables WHERE id = i.successor_id) AS successor
   FROM revisions r JOIN installables i ON i.id = r.installable_id
   WHERE r.id = ANY(ARRAY(TABLE reached LIMIT ${limit})) ORDER BY r.id`;
}

/** Returns SQL for the first facts around the revision `r`, so that the query for its view can bring them along. */
export function firstFacts(): string {
  const starts = 'SELECT r.id UNION SELECT pinned_id FROM pins WHERE revision_id = r.id';
  return `(SELECT json_agg(facts) FROM (${factsFrom(starts, String(FEW_ROWS + 1))}) facts)`;
}

/** Returns the facts around those revisions. `first` is what `firstFacts` gave, which is all unless there are many. */
export async function loadFacts(
  db: EntityManager,
  pace: Pace,
  ids: readonly number[],
  first?: Facts[],
): Promise<Facts[]> {
  if (ids.length === 0) return [];
  const query = (limit: number): Promise<Facts[]> =>
    db.query(factsFrom(`SELECT unnest(${unseen('$1', 'int[]')})`, unseen('$2', 'int')), [ids, limit]);
  // JSON has made texts of the times.
  for (const facts of first ?? []) facts.publishedAt &&= new Date(facts.publishedAt);
  const all = first && first.length <= FEW_ROWS ? first : await pace.rows(query, ADVICE);
  const texts = all.flatMap((each) => [
    each.yankReason,
    each.quarantineReason,
    each.deprecationReason,
    each.broken?.reason,
  ]);
  await pace.hold(
    texts.reduce((sum, text) => sum + (text?.length ?? 0), 0),
    ADVICE,
  );
  return all;
}
