import type { EntityManager } from 'typeorm';
import { type Fault, ShedError } from '../../formats/errors/shed-error.js';
import type { Choice } from '../../formats/galaxy/choose-tool.js';
import { idsOf, type Pace, WEIGHTS } from '../../platform/http/pace.js';
import type { Caller } from '../../registry/access/caller.js';
import { withdrawalOf } from '../../registry/publishing/check-pins.js';
import { nameOf } from '../../registry/revisions/find-revision.js';
import { describePlanned, obstacleTo } from '../../registry/revisions/install-plan.js';
import { loadGraph, weighGraph } from '../../registry/revisions/pin-graph.js';
import { loadPins } from '../../registry/revisions/revision-views.js';
import type { Revision } from '../../registry/revisions/revision.entities.js';
import { chooseRevisions } from './choose.js';
import type { EntryProblems } from './entry-problems.js';
import { type Resolution, ResolvedRevision, type WantedRequest } from './locks.schemas.js';

/** Each wish is followed through its whole graph, so the work for a chain grows with the square of its length. */
const MAX_FOLLOWED_PINS = 2_000_000;
const ADVICE = 'Ask for fewer at once.';

/** Resolves each wish with all that it needs. One that cannot be installed whole gets a problem; the rest go on. */
export async function resolveWanted(
  db: EntityManager,
  pace: Pace,
  caller: Caller | null,
  wanted: readonly WantedRequest[],
  problems: EntryProblems,
): Promise<Omit<Resolution, 'url'>> {
  const choices = (await chooseRevisions(db, pace, caller, wanted)).map((choice, index): Choice => {
    const problem = problems[index];
    return problem ? { problem } : choice;
  });
  const graph = await weighGraph(db, pace, idsOf(choices.filter((choice) => 'id' in choice)));
  const revisions = new Map((await loadGraph(db, pace, graph)).map((revision) => [revision.id, revision]));
  const pinnedBy = new Map([...revisions.keys()].map((id) => [id, [] as number[]]));
  for (const pin of await pace.load(graph, (batch) => loadPins(db, idsOf(batch)))) {
    if (!pin.onlyForCompiling) pinnedBy.get(pin.revisionId)?.push(pin.pinnedId);
  }

  const needed = new Set<Revision>();
  let followed = 0;
  const resultOf = (choice: Choice): Resolution['results'][number] => {
    const refuse = (problem: Fault): Resolution['results'][number] => ({ revision: null, problem, warnings: [] });
    if ('problem' in choice) return refuse(choice.problem);
    const ids = new Set([choice.id]);
    for (const id of ids) {
      const pins = pinnedBy.get(id) ?? [];
      followed += pins.length;
      for (const pinned of pins) ids.add(pinned);
    }
    if (followed > MAX_FOLLOWED_PINS) {
      const detail = `What is wanted has more than ${MAX_FOLLOWED_PINS} pins below it, counted for each wish.`;
      throw new ShedError('reply-too-large', `${detail} ${ADVICE}`);
    }
    const all = [...ids].flatMap((id) => revisions.get(id) ?? []);
    const [root] = all;
    if (!root) return refuse({ code: 'not-found', message: 'The revision has just been discarded.' });
    const obstacle = obstacleTo(caller, root, all);
    if (obstacle) return { ...refuse({ code: obstacle.code, message: obstacle.message }), revision: nameOf(root) };
    for (const revision of all) needed.add(revision);
    return { revision: nameOf(root), problem: null, warnings: [...choice.warnings, ...all.flatMap(withdrawalOf)] };
  };
  const results: Resolution['results'] = [];
  for (const choice of choices) {
    const result = resultOf(choice);
    const characters = result.warnings.reduce((sum, { message }) => sum + WEIGHTS.line + message.length, 0);
    await pace.hold(characters, ADVICE);
    results.push(result);
  }
  const ordered = [...revisions.values()].filter((revision) => needed.has(revision));
  const numbered = await db.query<{ changesetNumber: number | null }[]>(
    `SELECT number AS "changesetNumber" FROM unnest($1::int[]) WITH ORDINALITY AS wanted (id, place)
     LEFT JOIN changesets ON revision_id = id ORDER BY place`,
    [ordered.map(({ id }) => id)],
  );
  const planned = await describePlanned(db, pace, graph, ordered);
  return {
    results,
    revisions: await pace.map(planned.entries(), ([index, each]) =>
      ResolvedRevision.parse({ ...each, ...numbered[index] }),
    ),
  };
}
