/** A publish makes one of three moves with a revision: it leaves it as it is, holds it, or makes it public. */
import type { EntityManager } from 'typeorm';
import type { Warning } from '../../formats/errors/shed-error.js';
import { formatName } from '../../formats/names.js';
import type { Caller } from '../access/caller.js';
import { PRIVATE } from '../access/visibility.js';
import { RevisionHeld, RevisionPublished } from '../events.js';
import { labelOf, nameOf } from '../revisions/find-revision.js';
import { updateLatest } from '../revisions/latest.js';
import { Revision } from '../revisions/revision.entities.js';
import { checkPins } from './check-pins.js';
import { finalVersion, type Versioning } from './versioning.js';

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
  terms: { message: string; past?: Past },
) => Promise<Warning[]>;

/** Leaves a revision as it is. A private one has its pins checked, so that its author hears of a fault early. */
const stay: Move = async (tx, _caller, revision) => {
  if (PRIVATE.has(revision)) return checkPins(tx, revision, false);
  if (revision.yankReason === null) return [];
  return [{ code: 'yanked', message: `${labelOf(revision)} has this content, and is yanked: ${revision.yankReason}` }];
};

/** Keeps a revision private, and marks it to be made public when its installable is approved. */
const hold: Move = async (tx, caller, revision) => {
  const warnings = await checkPins(tx, revision, false);
  if (!revision.held) {
    await tx.update(Revision, revision.id, { held: true });
    RevisionHeld.emit(tx, caller, nameOf(revision));
  }
  const message = `${labelOf(revision)} stays private until a site admin approves ${formatName(revision.installable)}.`;
  return [...warnings, { code: 'awaits-review', message }];
};

/** Checks the pins, settles the version, and moves the tip and the latest. It changes `revision` to match its row. */
const makePublic: Move = async (tx, caller, revision, { message, past }) => {
  const { warnings, ...change } = await (past ? asInPast(tx, revision, past) : asOfNow(tx, revision, message));
  await tx.update(Revision, revision.id, change);
  Object.assign(revision, change);

  const latest = await updateLatest(tx, revision.installableId, revision.id);
  RevisionPublished.emit(tx, caller, nameOf(revision));

  if (!latest || latest.id === revision.id) return warnings;
  const remark = `${latest.version} is higher than ${revision.version}, and stays the latest.`;
  return [...warnings, { code: 'not-latest', message: remark }];
};

export const MOVES = { stay, hold, makePublic };

type Publication = Versioning &
  Partial<Pick<Revision, 'message' | 'held' | 'createdAt'>> & { publishedAt: Date; warnings: Warning[] };

async function asOfNow(tx: EntityManager, revision: Revision, message: string): Promise<Publication> {
  const pinWarnings = await checkPins(tx, revision, true);
  const { warnings, ...versioning } = await finalVersion(tx, revision);
  const change = { ...versioning, message: message || revision.message, publishedAt: new Date(), held: false };
  return { ...change, warnings: [...pinWarnings, ...warnings] };
}

async function asInPast(tx: EntityManager, revision: Revision, past: Past): Promise<Publication> {
  const { publishedAt, yankReason, quarantineReason } = past;
  const versioning = past.versioning ?? (await finalVersion(tx, revision));
  const change = { ...versioning, publishedAt, createdAt: publishedAt, yankReason, quarantineReason };
  return { ...change, warnings: [] };
}
