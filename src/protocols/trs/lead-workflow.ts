/** `owner~name` gives one of a revision's workflows, its lead. This module says which, and keeps that from shifting. */
import type { EntityManager } from 'typeorm';
import { MAIN_WORKFLOW, type NamedWorkflow } from '../../formats/dockstore/workflow-ids.js';
import type { Pace } from '../../platform/http/pace.js';
import { PUBLIC } from '../../registry/access/visibility.js';
import type { Revision } from '../../registry/revisions/revision.entities.js';

/** Returns the lead's path. It depends only on what was public before, so it is the same forever. */
export async function leadPathOf(db: EntityManager, pace: Pace, revision: Revision): Promise<string | undefined> {
  const { workflows } = revision.declarations;
  if (workflows.filter(isDeclared).length < 2) return leadAmong(workflows)?.path;
  const query = (limit: number): Promise<{ id: number; path: string; name: string | null }[]> =>
    db.query(
      `SELECT r.id, flow->>'path' AS path, flow->>'declaredName' AS name
       FROM revisions own JOIN revisions r USING (installable_id),
         jsonb_array_elements(r.declarations->'workflows') WITH ORDINALITY AS flows (flow, place)
       WHERE own.id = $1 AND ${PUBLIC.sql('r')} AND (r.published_at, r.id) < (own.published_at, own.id)
       ORDER BY r.published_at, r.id, place LIMIT $2`,
      [revision.id, limit],
    );
  const earlier = new Map<number, NamedWorkflow[]>();
  for (const { id, path, name } of await pace.rows(query, 'Ask for the workflow by its own id.')) {
    if (!earlier.has(id)) earlier.set(id, []);
    earlier.get(id)?.push({ path, declaredName: name ?? undefined });
  }
  let lead: NamedWorkflow | undefined;
  for (const each of [...earlier.values(), workflows]) lead = leadAmong(each, lead);
  return lead?.path;
}

/**
 * Of declared workflows, the lead is `main`, or else the one that led the revision before, or else the first.
 * Without a `.dockstore.yml`, it is the first of those nearest to the root.
 */
function leadAmong(workflows: readonly NamedWorkflow[], before?: NamedWorkflow): NamedWorkflow | undefined {
  const declared = workflows.filter(isDeclared);
  const called = (name?: string): NamedWorkflow | undefined =>
    declared.find(({ declaredName }) => declaredName?.toLowerCase() === name?.toLowerCase());
  // A tarball's leading folder may change with every version.
  const inFile = (path?: string): NamedWorkflow | undefined =>
    declared.find((each) => each.path === path) ??
    declared.find((each) => each.path.split('/').at(-1) === path?.split('/').at(-1));
  const depthOf = ({ path }: NamedWorkflow): number => path.split('/').length;
  return (
    called(MAIN_WORKFLOW) ??
    called(before?.declaredName) ??
    inFile(before?.path) ??
    declared[0] ??
    workflows.toSorted((left, right) => depthOf(left) - depthOf(right))[0]
  );
}

function isDeclared({ declaredName }: NamedWorkflow): boolean {
  return declaredName !== undefined;
}
