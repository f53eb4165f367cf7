import type { EntityManager } from 'typeorm';
import type { Fault } from '../../formats/errors/shed-error.js';
import type { Caller } from '../../registry/access/caller.js';
import { withdrawalOf } from '../../registry/publishing/check-pins.js';
import { nameOf } from '../../registry/revisions/find-revision.js';
import { describePlanned, obstacleTo } from '../../registry/revisions/install-plan.js';
import { reachedFrom } from '../../registry/revisions/pin-graph.js';
import { loadPins } from '../../registry/revisions/revision-views.js';
import type { Revision } from '../../registry/revisions/revision.entities.js';
import { chooseRevisions } from './choose.js';
import { type Resolution, ResolvedRevision, type WantedRequest } from './locks.schemas.js';

/** Resolves each wish with all that it needs. One that cannot be installed whole gets a problem; the rest go on. */
export async function resolveWanted(
  db: EntityManager,
  caller: Caller | null,
  wanted: readonly WantedRequest[],
): Promise<Omit<Resolution, 'url'>> {
  const choices = await chooseRevisions(db, caller, wanted);
  const reached = await reachedFrom(db, ...choices.filter((choice) => 'id' in choice));
  const revisions = new Map(reached.map(({ revision }) => [revision.id, revision]));
  const pinnedBy = new Map([...revisions.keys()].map((id) => [id, [] as number[]]));
  for (const pin of await loadPins(db, [...revisions.keys()])) {
    if (!pin.onlyForCompiling) pinnedBy.get(pin.revisionId)?.push(pin.pinnedId);
  }

  const needed = new Set<Revision>();
  const results = choices.map((choice): Resolution['results'][number] => {
    const refuse = (problem: Fault): Resolution['results'][number] => ({ revision: null, problem, warnings: [] });
    if ('problem' in choice) return refuse(choice.problem);
    const ids = new Set([choice.id]);
    for (const id of ids) for (const pinned of pinnedBy.get(id) ?? []) ids.add(pinned);
    const all = [...ids].flatMap((id) => revisions.get(id) ?? []);
    const [root] = all;
    if (!root) return refuse({ code: 'not-found', message: 'The revision has just been discarded.' });
    const obstacle = obstacleTo(caller, root, all);
    if (obstacle) return { ...refuse({ code: obstacle.code, message: obstacle.message }), revision: nameOf(root) };
    for (const revision of all) needed.add(revision);
    return { revision: nameOf(root), problem: null, warnings: [...choice.warnings, ...all.flatMap(withdrawalOf)] };
  });
  const ordered = [...revisions.values()].filter((revision) => needed.has(revision));
  const numbered = await db.query<{ changesetNumber: number | null }[]>(
    `SELECT number AS "changesetNumber" FROM unnest($1::int[]) WITH ORDINALITY AS wanted (id, place)
     LEFT JOIN changesets ON revision_id = id ORDER BY place`,
    [ordered.map(({ id }) => id)],
  );
  const planned = await describePlanned(db, ordered);
  return { results, revisions: planned.map((each, index) => ResolvedRevision.parse({ ...each, ...numbered[index] })) };
}
