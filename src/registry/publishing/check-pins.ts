import type { EntityManager } from 'typeorm';
import { type Fault, ShedError, type Warning } from '../../formats/errors/shed-error.js';
import { formatName } from '../../formats/names.js';
import { PRIVATE, QUARANTINED } from '../access/visibility.js';
import { labelOf, loadRevisions } from '../revisions/find-revision.js';
import { type Reached, reachedFrom } from '../revisions/pin-graph.js';
import { loadPins, pinnedIds } from '../revisions/revision-views.js';
import type { Revision } from '../revisions/revision.entities.js';

/** Checks all that a revision would install. It runs while the revision is private, and again as it is made public. */
export async function checkPins(tx: EntityManager, revision: Revision, forPublic: boolean): Promise<Warning[]> {
  const direct = await loadRevisions(tx, pinnedIds(await loadPins(tx, [revision.id])));
  if (direct.length === 0) return [];
  const reached = await reachedFrom(tx, [{ id: revision.id, isMember: true }]);
  // The revision's row still has the provisional version while it is being made public.
  const named = reached.map((each) => (each.revision.id === revision.id ? { ...each, revision } : each));
  return judgePins(direct, named, forPublic);
}

/** Judges what a revision pins directly, and all that it reaches, which includes itself. */
export function judgePins(direct: readonly Revision[], reached: readonly Reached[], forPublic: boolean): Warning[] {
  const members = clashes(reached.filter(({ isMember }) => isMember));

  const faults: Fault[] = members.map((message) => ({ code: 'conflicting-members', message }));
  for (const pinned of direct.filter((each) => forPublic && PRIVATE.has(each))) {
    faults.push({
      code: 'private-pin',
      message: `${labelOf(pinned)} is ${pinned.held ? 'under review' : 'private'}, so nothing public can pin it.`,
    });
  }
  for (const { revision: pinned } of reached.filter((item) => QUARANTINED.has(item.revision))) {
    faults.push({ code: 'quarantined', message: `${labelOf(pinned)} is quarantined.` });
  }
  if (faults.length > 0) throw ShedError.of(faults);

  const conflicts = clashes(reached).map((message): Warning => ({ code: 'conflicting-dependencies', message }));
  return [...conflicts, ...direct.flatMap(withdrawalOf)];
}

function clashes(reached: readonly Reached[]): string[] {
  const versions = new Map<string, string[]>();
  for (const { revision } of reached) {
    const name = formatName(revision.installable);
    versions.set(name, [...(versions.get(name) ?? []), revision.version]);
  }
  return [...versions]
    .filter(([, all]) => all.length > 1)
    .map(([name, all]) => `${name} is pinned as ${all.join(' and as ')}.`);
}

export function withdrawalOf(pinned: Revision): Warning[] {
  const reason = pinned.yankReason ?? pinned.installable.deprecationReason;
  if (reason === null) return [];
  const state = pinned.yankReason === null ? 'deprecated' : 'yanked';
  return [{ code: 'withdrawn-pin', message: `${labelOf(pinned)} is ${state}: ${reason}` }];
}
