/** One run may publish a suite after its members. A check stores nothing, so their revisions are made up in memory. */
import type { EntityManager } from 'typeorm';
import { formatName, type InstallableName, type InstallableType, LATEST } from '../../formats/names.js';
import { idsOf, type Pace, WEIGHTS } from '../../platform/http/pace.js';
import type { Caller } from '../../registry/access/caller.js';
import { lookUpInstallables } from '../../registry/installables/find-installable.js';
import { Installable } from '../../registry/installables/installable.entities.js';
import type { Known, ResolvedPin } from '../../registry/publishing/resolve-pins.js';
import { labelOf, lookUpRevisions } from '../../registry/revisions/find-revision.js';
import { type Reached, reachedFrom, weighGraph } from '../../registry/revisions/pin-graph.js';
import { Revision } from '../../registry/revisions/revision.entities.js';
import { type Foreseen, REVISION_LABEL } from './checks.schemas.js';

/** No row has an id this high, and a made-up revision ranks after all that are stored. */
const FIRST_UNSTORED_ID = 2 ** 31;

export function unstoredInstallable(
  { owner, name, type }: InstallableName & { type: InstallableType },
  review: Installable['review'] = null,
): Installable {
  const nothing = { tipId: null, latestId: null, importedFrom: null, deprecationReason: null, grants: [] };
  return Object.assign(new Installable(), nothing, { id: 0, owner, name, type, controller: owner, review });
}

export function unstoredRevision(installable: Installable, fields: Partial<Revision>): Revision {
  const nothing = { publishedAt: null, held: false, yankReason: null, quarantineReason: null };
  return Object.assign(new Revision(), nothing, { id: Number.MAX_SAFE_INTEGER, installable }, fields);
}

/** Returns the pins that an install follows, as a foreseen revision has them. */
export function labelsOf(pins: readonly ResolvedPin[]): Pick<Foreseen, 'members' | 'dependencies'> {
  const ofKind = (wanted: ResolvedPin['kind']): string[] | undefined => {
    const some = pins.filter(({ kind, reference }) => kind === wanted && !reference.onlyForCompiling);
    return some.length > 0 ? some.map(({ pinned }) => labelOf(pinned)) : undefined;
  };
  return { members: ofKind('member'), dependencies: ofKind('dependency') };
}

/** A foresight holds the revisions that earlier checks foresaw, and the stored ones that those pin. */
export class Foresight {
  private constructor(
    /** Both maps are keyed by `owner/name@version`. */
    private readonly foreseen: ReadonlyMap<string, Foreseen>,
    private readonly revisions: ReadonlyMap<string, Revision>,
  ) {}

  /** The client may claim anything of `earlier`, so each name in it is looked up with the caller's own rights. */
  static async of(
    db: EntityManager,
    pace: Pace,
    caller: Caller | null,
    earlier: readonly Foreseen[],
  ): Promise<Foresight> {
    const foreseen = new Map(earlier.map((each) => [formatName(each), each]));
    const labels = new Set([
      ...foreseen.keys(),
      ...earlier.flatMap((each) => [each.members ?? [], each.dependencies ?? []]).flat(),
    ]);
    await pace.hold(labels.size * WEIGHTS.record, 'Check fewer packages in one run.');
    const installables = new Map<string, Installable>();
    const stored = await pace.load([...labels], async (batch) => {
      const names = batch.map((label) => {
        const [, owner = '', name = '', selector = ''] = REVISION_LABEL.exec(label) ?? [];
        return { owner, name, selector };
      });
      for (const each of await lookUpInstallables(db, names, caller)) installables.set(formatName(each), each);
      const wanted = names.flatMap(({ selector, ...name }) => {
        const installable = installables.get(formatName(name));
        return installable ? { installable, selector } : [];
      });
      return (await lookUpRevisions(db, caller, wanted)).filter((revision) => revision !== null);
    });

    const revisions = new Map(stored.map((revision) => [labelOf(revision), revision]));
    for (const [place, each] of earlier.entries()) {
      const { owner, name, version, state } = each;
      const installable = installables.get(formatName({ owner, name })) ?? unstoredInstallable(each);
      // A private revision that the run would make public keeps its id, and so stays the same pin.
      const id = revisions.get(formatName(each))?.id ?? FIRST_UNSTORED_ID + place;
      const publishedAt = state === 'latest' || state === 'public' ? new Date() : null;
      revisions.set(
        formatName(each),
        unstoredRevision(installable, { id, version, publishedAt, held: state === 'held' }),
      );
    }
    return new Foresight(foreseen, revisions);
  }

  /** Makes the foreseen revisions pinnable. */
  addTo(known: Known): Known {
    for (const [label, { owner, name, state }] of this.foreseen) {
      const revision = this.revisions.get(label) as Revision;
      known.installables.set(formatName({ owner, name }), revision.installable);
      known.revisions.set(label, revision);
      if (state === 'latest') known.revisions.set(formatName({ owner, name, version: LATEST }), revision);
    }
    return known;
  }

  /** Does for a revision that has no row what `reachedFrom` does for one that has. */
  async reach(db: EntityManager, pace: Pace, start: Revision, pins: readonly ResolvedPin[]): Promise<Reached[]> {
    const pinned = new Map(pins.map((pin) => [labelOf(pin.pinned), pin.pinned]));
    const { members = [], dependencies = [] } = labelsOf(pins);
    // A set's loop also visits what is added to it on the way.
    const asMembers = new Set(members);
    for (const label of asMembers) for (const next of this.foreseen.get(label)?.members ?? []) asMembers.add(next);
    const all = new Set([...asMembers, ...dependencies]);
    for (const label of all) {
      const next = this.foreseen.get(label);
      for (const each of [next?.members ?? [], next?.dependencies ?? []].flat()) all.add(each);
    }

    const [unstored, starts]: [Reached[], { id: number; isMember: boolean }[]] = [[], []];
    for (const label of all) {
      const [revision, isMember] = [pinned.get(label) ?? this.revisions.get(label), asMembers.has(label)];
      if (revision && this.foreseen.has(label)) unstored.push({ revision, isMember });
      else if (revision) starts.push({ id: revision.id, isMember });
    }
    if (starts.length > 0) await weighGraph(db, pace, idsOf(starts));
    const stored = starts.length > 0 ? await reachedFrom(db, starts) : [];
    const byId = new Map([...stored, ...unstored].map((each) => [each.revision.id, each]));
    return [...byId.values(), { revision: start, isMember: true }];
  }
}
