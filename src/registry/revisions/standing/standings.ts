/**
 * A revision's standing is the one account of its state: what speaks against it or against anything that it needs, and
 * what to use instead. Suites, dependencies, lists, workflows and locks all show it.
 */
import type { EntityManager } from 'typeorm';
import { compareVersions } from '../../../formats/versions.js';
import { idsOf, type Pace } from '../../../platform/http/pace.js';
import type { Caller } from '../../access/caller.js';
import { ON_OFFER, QUARANTINED, seesRevision } from '../../access/visibility.js';
import { loadRevisions } from '../find-revision.js';
import { compareRevisions } from '../latest.js';
import { type Facts, loadFacts } from './load-facts.js';
import { type Cause, FLAWS, flawsOf, remark, remarkOnCause, remarkOnTheRest } from './remarks.js';
import { Remark, type Standing } from './standing.schemas.js';

/** A standing names this many of the revisions that block or affect it, so that its size has a bound. */
const MAX_CAUSES = 5;
/** The search for what to use instead ends after this many revisions. */
const MAX_MOVES = 100;
const HIDDEN_QUARANTINE: Cause = { flaw: 'quarantined', revision: null };
const ORDER = Remark.shape.state.options;

/**
 * Loads the standings of the revisions `seen`, which the caller is known to see, and of `others`. The number of queries
 * does not depend on how many there are, or on how deeply they nest.
 */
export async function loadStandings(
  db: EntityManager,
  pace: Pace,
  caller: Caller | null,
  seen: readonly number[],
  others: readonly number[] = [],
  first?: Facts[],
): Promise<Standings> {
  const all = await loadFacts(db, pace, [...seen, ...others], first);
  const known = new Set(seen);
  const hidden = new Set(idsOf(all.filter((facts) => !facts.public && !known.has(facts.id))));
  for (const revision of caller ? await pace.load([...hidden], (batch) => loadRevisions(db, batch)) : []) {
    if (seesRevision(caller, revision)) hidden.delete(revision.id);
  }
  const standings = new Standings(hidden);
  await pace.map(all, (facts) => standings.add(facts));
  return standings;
}

export class Standings {
  private readonly facts = new Map<number | null, Facts>();
  /** These are the worst causes among what each revision needs. */
  private readonly below = new Map<number, Cause[]>();
  /** Each revision hands these causes to whatever pins it. */
  private readonly handed = new Map<number, Cause[]>();

  /** Of a hidden revision and all that it pins, the caller learns only whether it installs. */
  constructor(private readonly hidden: ReadonlySet<number>) {}

  /** Pins point back in time, so adding the oldest first settles each revision in one pass. */
  add(facts: Facts): void {
    const below = worstOf(facts.pinnedIds.flatMap((id) => this.handed.get(id) ?? []));
    const [{ owner, name, version }, [flaw]] = [facts, flawsOf(facts)];
    const handed = flaw ? worstOf([{ flaw: flaw.state, revision: { owner, name, version } }, ...below]) : below;
    const told = (causes: Cause[]): Cause[] => {
      if (!this.hidden.has(facts.id)) return causes;
      return causes[0]?.flaw === 'quarantined' ? [HIDDEN_QUARANTINE] : [];
    };
    this.facts.set(facts.id, facts);
    this.below.set(facts.id, told(below));
    this.handed.set(facts.id, told(handed));
  }

  /** Returns nothing for a revision that was discarded since it was found. */
  factsOf(id: number | null | undefined): Facts | undefined {
    return this.facts.get(id ?? null);
  }

  of(id: number): Standing {
    const facts = this.factsOf(id);
    if (!facts) return { remarks: [], installs: false, moveTo: null };
    const isHidden = this.hidden.has(id);
    const latest = this.factsOf(facts.latestId);
    const isBehind = !isHidden && latest !== undefined && isLower(facts, latest);
    const remarks = [
      ...(!isHidden ? flawsOf(facts) : QUARANTINED.has(facts) ? [remark('quarantined')] : []),
      ...(this.below.get(id) ?? []).map((cause, index) =>
        (index < MAX_CAUSES ? remarkOnCause : remarkOnTheRest)(cause),
      ),
      ...(isBehind ? [remark('outdated', `The latest is ${latest.version}.`)] : []),
      ...(facts.public ? [] : [remark('private')]),
    ].sort((left, right) => ORDER.indexOf(left.state) - ORDER.indexOf(right.state));
    if (remarks.length === 0 && facts === latest) remarks.push(remark('latest'));
    return { remarks, installs: this.installs(facts), moveTo: isHidden ? null : this.moveFrom(facts, isBehind) };
  }

  private installs({ id }: Facts): boolean {
    return this.handed.get(id)?.[0]?.flaw !== 'quarantined';
  }

  /**
   * Follows the maintainers' advice as far as it leads to something that can be used: a replacement first, then a
   * successor, then the latest. A withdrawn step is passed over.
   */
  private moveFrom(start: Facts, isBehind: boolean): Standing['moveTo'] {
    const visited = new Set<Facts>();
    const bestFrom = (facts: Facts | undefined): Standing['moveTo'] | 'stay' => {
      if (!facts) return null;
      const isUsable = ON_OFFER.has(facts) && this.installs(facts);
      if (visited.has(facts) || visited.size === MAX_MOVES) return facts === start && isUsable ? 'stay' : null;
      visited.add(facts);
      const { owner, name, version, changeset, replacementId, successor, latestId } = facts;
      const advised = bestFrom(this.factsOf(replacementId)) ?? bestFrom(this.factsOf(successor?.latestId));
      if (advised) return advised;
      if (successor?.type === 'external')
        return { owner: successor.owner, name: successor.name, version: null, changeset: null };
      if (isUsable && facts !== start) return { owner, name, version, changeset };
      // A private revision that is ahead of the latest is being tested, and has nowhere to move.
      return isBehind || facts.public ? bestFrom(this.factsOf(latestId)) : null;
    };
    const best = bestFrom(start);
    return best === 'stay' ? null : best;
  }
}

/** A private revision has no place among the rebuilds of its version yet. */
function isLower(facts: Facts, latest: Facts): boolean {
  return (facts.public ? compareRevisions(facts, latest) : compareVersions(facts.baseVersion, latest.baseVersion)) < 0;
}

/** Keeps one cause more than are named, which shows that there are others. */
function worstOf(causes: Cause[]): Cause[] {
  return [...new Set(causes)]
    .sort((left, right) => FLAWS.indexOf(left.flaw) - FLAWS.indexOf(right.flaw))
    .slice(0, MAX_CAUSES + 1);
}
