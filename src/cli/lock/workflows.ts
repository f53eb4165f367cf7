/** Within one shed, a workflow brings its tools by name, whichever shed it names for them. */
import type { ResolvedRevision } from '../../discovery/locks/locks.schemas.js';
import type { Wanted } from '../../formats/galaxy/wanted.js';
import { formatName, type RevisionName } from '../../formats/names.js';
import type { Client } from '../client.js';
import { unless } from '../failures.js';
import { type Lock, lockOf } from '../install/lock-file.js';
import { type SeenLock, withLogs } from '../log/locked-logs.js';
import { contextOf } from '../log/log-context.js';
import { ShedLog } from '../log/shed-log.js';
import { inParallel, PARALLEL_REQUESTS } from '../parallel.js';
import { resolve, type Resolved } from '../pins/resolve.js';
import { fetchNeeds, fileOfNeeds } from '../pins/workflow-needs.js';
import type { Findings } from '../sync/findings.js';
import type { Sheds } from '../sync/sheds.js';
import { Subworkflows } from '../sync/subworkflows.js';

export function openLog(client: Client, { surroundings }: Sheds, locks: readonly SeenLock[]): Promise<ShedLog> {
  return ShedLog.open(contextOf({ client, output: surroundings.output }, locks, surroundings.options.logKey));
}

/** Resolves the wishes and the tools of their workflows. The `locked` wishes come from locks, and bring no more. */
export async function resolveWithTools(
  client: Client,
  given: readonly Wanted[],
  { sheds, findings }: { sheds: Sheds; findings: Findings },
  locked: ReadonlySet<Wanted> = new Set(),
): Promise<Resolved> {
  const subworkflows = new Subworkflows(sheds, findings, true);
  const [wanted, done] = [[...given], new Set<string>()];
  for (;;) {
    const resolved = await resolve(client, wanted);
    const workflows = workflowsIn(resolved, locked).filter(({ revision }) => !done.has(formatName(revision)));
    if (workflows.length === 0) return resolved;
    const needs = await inParallel(workflows, PARALLEL_REQUESTS, ({ revision }) =>
      unless('not-found', fetchNeeds(client, revision)),
    );
    for (const [index, { wish, revision }] of workflows.entries()) {
      const label = formatName(revision);
      done.add(label);
      if (!needs[index]) {
        const message = `${client.url} does not tell the tools of ${label}, so they are not locked.`;
        findings.warn([{ code: 'workflow-tools-unknown', message }]);
      }
      for (const tool of (await subworkflows.complete(fileOfNeeds(label, needs[index] ?? []))).wanted) {
        wanted.push({ ...tool, section: wish.section, flags: wish.flags, forWorkflow: true });
      }
    }
  }
}

/** Returns each workflow with the first wish that leads to it. */
function workflowsIn(
  { outcomes, revisions }: Resolved,
  locked: ReadonlySet<Wanted>,
): { wish: Wanted; revision: ResolvedRevision }[] {
  const reached = new Map<ResolvedRevision, Wanted>();
  const reach = (revision: ResolvedRevision | undefined, wish: Wanted): unknown =>
    revision && !reached.has(revision) && reached.set(revision, wish);
  for (const { wish, revision } of outcomes) if (!locked.has(wish)) reach(revision, wish);
  for (const [{ members, dependencies }, wish] of reached) {
    for (const pin of [...members, ...dependencies]) reach(revisions.get(formatName(pin)), wish);
  }
  return [...reached].flatMap(([revision, wish]) => (revision.type === 'workflow' ? { wish, revision } : []));
}

/** Marks the requests that only workflows made, so that an update does not move them past what the workflows name. */
export function lockOfResolved({ found, revisions }: Resolved, log: ShedLog): Lock {
  const own = new Set(found.flatMap(({ wish, revision }) => (wish.forWorkflow ? [] : revision)));
  const requested = found.map(({ revision }): RevisionName & { forWorkflow?: true } => {
    return own.has(revision) ? revision : { ...revision, forWorkflow: true };
  });
  const lock = lockOf(requested, [...revisions.values()]);
  return withLogs(lock, log.logsFor(lock.revisions));
}
