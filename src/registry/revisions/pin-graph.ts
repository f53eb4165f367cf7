import type { EntityManager } from 'typeorm';
import { loadRevisions } from './find-revision.js';
import type { Revision } from './revision.entities.js';

export interface Reached {
  revision: Revision;
  /** A revision counts as a member if it is a start, or is reached through suites' members alone. */
  isMember: boolean;
}

/** Returns the starts and all that is installed with them, each once. Pins point back in time, so there is no cycle. */
export async function reachedFrom(db: EntityManager, ...starts: { id: number }[]): Promise<Reached[]> {
  const rows = await db.query<{ id: number; isMember: boolean }[]>(
    `WITH RECURSIVE reached (id, is_member) AS (
       SELECT unnest($1::int[]), true
       UNION
       SELECT pinned_id, is_member AND kind = 'member' FROM reached JOIN pins ON revision_id = id
       WHERE NOT only_for_compiling
     )
     SELECT id, bool_or(is_member) AS "isMember" FROM reached GROUP BY id`,
    [starts.map(({ id }) => id)],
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
