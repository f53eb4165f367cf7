/** A publish makes one of three moves with a revision: it leaves it as it is, holds it, or makes it public. */
import type { EntityManager } from 'typeorm';
import type { Warning } from '../../formats/errors/shed-error.js';
import { withoutBlanks } from '../../formats/fields.js';
import { formatName } from '../../formats/names.js';
import { statementOf } from '../../formats/statement.js';
import type { Caller } from '../access/caller.js';
import { PRIVATE } from '../access/visibility.js';
import { RevisionHeld, RevisionPublished } from '../events.js';
import { labelOf, nameOf } from '../revisions/find-revision.js';
import { updateLatest } from '../revisions/latest.js';
import { Revision } from '../revisions/revision.entities.js';
import { checkBumps, partsOf } from './bumps.js';
import { checkPins } from './check-pins.js';
import { type Existing, finalVersion, type Versioning, versionsOf } from './versioning.js';

/** The past is what happened to an imported revision at the remote. */
export interface Past extends Pick<Revision, 'yankReason' | 'quarantineReason'> {
  publishedAt: Date;
  /** The versioning is absent if the remote is a Tool Shed, which has no versions. One is then derived. */
  versioning?: Versioning;
  /** The changeset was imported before the revision, and has this number in the installable's history. */
  changesetNumber: number;
}

type Move = (
  tx: EntityManager,
  caller: Caller,
  revision: Revision,
  terms: { message: string; past?: Past; reserved?: string[] },
) => Promise<Warning[]>;

/** These tell how a revision became public, and are kept with it. What is said of its pins may change, and is not. */
const LASTING_WARNINGS: readonly Warning['code'][] = ['rebuild', 'tool-not-bumped', 'not-latest'];

/** Leaves a revision as it is. A private one has its pins checked, so that its author hears of a fault early. */
const stay: Move = async (tx, _caller, revision) =>
  PRIVATE.has(revision) ? checkPins(tx, revision, false) : warnIfYanked(revision);

/** Keeps a revision private, and marks it to be made public when its installable is approved. */
const hold: Move = async (tx, caller, revision) => {
  const warnings = await checkPins(tx, revision, false);
  if (!revision.held) {
    // A rejected archive must not go public with the approval of a mended one. Sending it again does not mend it.
    const { installableId } = revision;
    if (!revision.rejected)
      await tx.update(Revision, { installableId, rejected: true }, { held: false, rejected: false });
    await tx.update(Revision, revision.id, { held: true });
    RevisionHeld.emit(tx, caller, nameOf(revision));
  }
  return [...warnings, awaitsReview(revision)];
};

/** Checks the pins, settles the version, and moves the tip and the latest. It changes `revision` to match its row. */
const makePublic: Move = async (tx, caller, revision, { message, past, reserved }) => {
  const publication = past ? asInPast(tx, revision, past, reserved) : asOfNow(tx, revision, message, reserved);
  const { warnings, ...change } = await publication;
  await tx.update(Revision, revision.id, change);
  Object.assign(revision, change);

  const latest = await updateLatest(tx, revision.installableId, revision.id);
  RevisionPublished.emit(tx, caller, nameOf(revision));
  const all = [...warnings, ...warnUnlessLatest(revision, latest)];
  const lasting = past ? [] : all.filter(({ code }) => LASTING_WARNINGS.includes(code));
  // Only the row gets them, because the answer adds a move's warnings to those of `revision`.
  if (lasting.length > 0) await tx.update(Revision, revision.id, { warnings: [...revision.warnings, ...lasting] });
  return all;
};

export const MOVES = { stay, hold, makePublic };

export function warnIfYanked(revision: Revision): Warning[] {
  if (revision.yankReason === null) return [];
  return [{ code: 'yanked', message: `${labelOf(revision)} has this content, and is yanked: ${revision.yankReason}` }];
}

export function awaitsReview(revision: Revision): Warning {
  const message = `${labelOf(revision)} stays private until a site admin approves ${formatName(revision.installable)}.`;
  return { code: 'awaits-review', message };
}

export function warnUnlessLatest(revision: Revision, latest: Revision | null | undefined): Warning[] {
  if (!latest || latest.id === revision.id) return [];
  return [
    { code: 'not-latest', message: `${latest.version} is higher than ${revision.version}, and stays the latest.` },
  ];
}

type Publication = Versioning &
  Partial<Pick<Revision, 'message' | 'held' | 'createdAt' | 'statement'>> & { publishedAt: Date; warnings: Warning[] };

async function asOfNow(
  tx: EntityManager,
  revision: Revision,
  message: string,
  reserved?: string[],
): Promise<Publication> {
  const others = await othersThan(tx, revision);
  const versioning = finalVersion(revision, others, reserved);
  // The version is settled first, so that no message names the provisional one.
  const settled = Object.assign(new Revision(), revision, versioning);
  const pinWarnings = await checkPins(tx, settled, true);
  const warnings = await checkBumps(tx, settled, await partsOf(tx, revision.id), others);
  const change = { ...versioning, message: message || revision.message, publishedAt: new Date(), held: false };
  const statement = { ...withoutBlanks(statementOf(revision.installable)), ...revision.statement };
  return { ...change, statement, warnings: [...pinWarnings, ...warnings] };
}

async function asInPast(tx: EntityManager, revision: Revision, past: Past, reserved?: string[]): Promise<Publication> {
  const { publishedAt, yankReason, quarantineReason } = past;
  const versioning = past.versioning ?? finalVersion(revision, await othersThan(tx, revision), reserved);
  const change = { ...versioning, publishedAt, createdAt: publishedAt, yankReason, quarantineReason };
  return { ...change, warnings: [] };
}

async function othersThan(tx: EntityManager, { id, installableId }: Revision): Promise<Existing[]> {
  return (await versionsOf(tx, installableId)).filter((other) => other.id !== id);
}
