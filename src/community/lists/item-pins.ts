/** These functions tell what a list's items pin as they are now. Its page and its exports share their answer. */
import type { EntityManager } from 'typeorm';
import { type Fault, ShedError, type Warning } from '../../formats/errors/shed-error.js';
import { formatName, isForGalaxy, LATEST } from '../../formats/names.js';
import { DISCOURAGED } from '../../formats/pin-states.js';
import { type Pace, UNPACED } from '../../platform/http/pace.js';
import { describeAbsence, labelOf, quarantineOf } from '../../registry/revisions/find-revision.js';
import type { Revision } from '../../registry/revisions/revision.entities.js';
import type { Standing } from '../../registry/revisions/standing/standing.schemas.js';
import { loadStandings } from '../../registry/revisions/standing/standings.js';
import { type Found, lookUpItems } from './list-items.js';
import type { Item } from './lists.schemas.js';

interface Judged extends Found {
  standing: Standing | null;
  /** The obstacle says why Galaxy cannot install the item. */
  obstacle: string | null;
  /** The objection says what speaks against an item that Galaxy can install. */
  objection: string | null;
}

export interface Skipping {
  skipUninstallable: boolean;
  skipDiscouraged: boolean;
}

interface Pinned {
  revisions: Revision[];
  /** Each warning names an item that is left out. */
  warnings: Warning[];
  /** Each note says what speaks against an item that is kept. */
  notes: string[];
}

export async function judgeItems(db: EntityManager, pace: Pace, items: readonly Item[]): Promise<Judged[]> {
  const found = await lookUpItems(db, items);
  const ids = found.flatMap(({ revision }) => revision?.id ?? []);
  const standings = await loadStandings(db, pace, null, ids);
  return found.map((each) => {
    const standing = each.revision ? standings.of(each.revision.id) : null;
    const obstacle = obstacleTo(each, standing);
    const against = standing?.remarks.find(({ state }) => DISCOURAGED.includes(state));
    const objection =
      each.revision && against && obstacle === null ? `${against.label}: ${labelOf(each.revision)}` : null;
    const reason = against?.state === 'yanked' ? each.revision?.yankReason : against?.message;
    return { ...each, standing, obstacle, objection: objection && reason ? `${objection}: ${reason}` : objection };
  });
}

/** Returns the revisions for an export, or throws if an item cannot be installed and is not to be skipped. */
export async function pinItems(
  db: EntityManager,
  items: readonly Item[],
  skipping: Skipping,
  pace = UNPACED,
): Promise<Pinned> {
  const judged = await judgeItems(db, pace, items);
  const obstacles = judged.flatMap(({ obstacle }) => obstacle ?? []);
  if (obstacles.length > 0 && !skipping.skipUninstallable) {
    throw ShedError.of(obstacles.map((message): Fault => ({ code: 'not-installable', message })));
  }
  const whyNot = ({ obstacle, objection }: Judged): string | null =>
    obstacle ?? (skipping.skipDiscouraged ? objection : null);
  const kept = judged.filter((each) => whyNot(each) === null);
  if (kept.length === 0) {
    const detail =
      obstacles.length < judged.length
        ? 'Every item would be left out.'
        : 'The list holds nothing that can be installed.';
    throw new ShedError('not-installable', detail);
  }
  return {
    revisions: kept.flatMap(({ revision }) => revision ?? []),
    warnings: judged
      .flatMap((each) => whyNot(each) ?? [])
      .map((why) => ({ code: 'left-out', message: `Left out: ${why}` })),
    notes: kept.flatMap(({ objection }) => objection ?? []),
  };
}

function obstacleTo({ item, installable, revision }: Found, standing: Standing | null): string | null {
  if (!installable) return `There is no installable ${formatName(item)}.`;
  if (!isForGalaxy(installable.type)) return `${formatName(installable)} is not for Galaxy.`;
  if (!revision) return describeAbsence(installable, item.version ?? LATEST);
  const blocked = standing?.remarks.find(({ state }) => state === 'blocked');
  return (
    quarantineOf(revision)?.message ?? (blocked ? `${labelOf(revision)} cannot be installed. ${blocked.message}` : null)
  );
}
