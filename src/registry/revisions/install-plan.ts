import type { EntityManager } from 'typeorm';
import { ShedError } from '../../formats/errors/shed-error.js';
import type { RevisionName } from '../../formats/names.js';
import { idsOf, type Pace, type Weighed } from '../../platform/http/pace.js';
import type { Caller } from '../access/caller.js';
import { seesRevision } from '../access/visibility.js';
import { labelOf, nameOf, quarantineOf } from './find-revision.js';
import { loadGraph, weighGraph } from './pin-graph.js';
import { loadPins, loadTools, pinnedIds, type PlainSummary, summarize } from './revision-views.js';
import type { Pin, Revision } from './revision.entities.js';
import type { InstallPlan, PlannedRevision } from './revisions.schemas.js';
import { loadSignatures, viewSignature } from './signatures/signature-views.js';

/** Returns all that a client needs to install a revision and check it. */
export async function planInstall(
  db: EntityManager,
  pace: Pace,
  caller: Caller | null,
  root: Revision,
): Promise<InstallPlan> {
  const graph = await weighGraph(db, pace, [root.id]);
  const revisions = await loadGraph(db, pace, graph);
  const obstacle = obstacleTo(caller, root, revisions);
  if (obstacle) throw obstacle;
  return { root: nameOf(root), revisions: await describePlanned(db, pace, graph, revisions) };
}

/** Returns the error that keeps the caller from installing `root`, if any, given all the revisions that it needs. */
export function obstacleTo(caller: Caller | null, root: Revision, needed: readonly Revision[]): ShedError | undefined {
  if (!needed.every((revision) => seesRevision(caller, revision))) {
    return new ShedError('forbidden', `${labelOf(root)} pins a private revision that you have no access to.`);
  }
  return needed.map(quarantineOf).find(Boolean);
}

/** Describes those of a graph's revisions that are given. They must include everything that any of them pins. */
export function describePlanned(
  db: EntityManager,
  pace: Pace,
  graph: readonly Weighed[],
  revisions: readonly Revision[],
): Promise<PlannedRevision[]> {
  const byId = new Map(revisions.map((revision) => [revision.id, revision]));
  const wanted = graph.filter(({ id }) => byId.has(id));
  return pace.load(wanted, (batch) => describeBatch(db, pace, idsOf(batch), byId));
}

async function describeBatch(
  db: EntityManager,
  pace: Pace,
  ids: readonly number[],
  revisions: ReadonlyMap<number, Revision>,
): Promise<PlannedRevision[]> {
  const summaries = await summarize(db, ids);
  await pace.step();
  const toolsOf = byRevision(await loadTools(db, ids));
  await pace.step();
  const pinsOf = byRevision((await loadPins(db, ids)).filter((pin) => !pin.onlyForCompiling));
  const signaturesOf = byRevision(await loadSignatures(db, ids));
  const pinned = (id: number, kind: Pin['kind']): RevisionName[] =>
    pinnedIds(pinsOf(id), kind)
      .flatMap((pinnedId) => revisions.get(pinnedId) ?? [])
      .map(nameOf);

  return pace.map(ids.entries(), ([index, id]) => ({
    ...(summaries[index] as PlainSummary),
    deprecationReason: revisions.get(id)?.installable.deprecationReason ?? null,
    tools: toolsOf(id).map(({ summary: { id, version, name, path, toolType } }) => ({
      id,
      version,
      name,
      path,
      toolType,
    })),
    members: pinned(id, 'member'),
    dependencies: pinned(id, 'dependency'),
    signatures: signaturesOf(id).map((signature) => ({
      ...viewSignature(signature),
      armoredKey: signature.key.armored,
    })),
  }));
}

function byRevision<Row extends { revisionId: number }>(rows: readonly Row[]): (id: number) => Row[] {
  const groups = new Map<number, Row[]>();
  for (const row of rows) {
    if (!groups.get(row.revisionId)?.push(row)) groups.set(row.revisionId, [row]);
  }
  return (id) => groups.get(id) ?? [];
}
