import type { EntityManager } from 'typeorm';
import { formatName } from '../../../formats/names.js';
import type { Warning } from '../../../platform/errors/shed-error.js';
import { audit } from '../../audit/audit-log.js';
import type { Caller } from '../../auth/caller.js';
import { Installable } from '../../installables/installable.entities.js';
import { labelOf, nameOf } from '../find-revision.js';
import { updateLatest } from '../latest.js';
import { Revision } from '../revision.entities.js';
import { checkPins } from './check-pins.js';
import { finalVersion, type Versioning } from './versioning.js';

/** Checks the pins, settles the version, and moves the tip and the latest. Changes `revision` to match. */
export async function makePublic(
  tx: EntityManager,
  caller: Caller,
  revision: Revision,
  message: string,
): Promise<Warning[]> {
  const pinWarnings = await checkPins(tx, revision, true);
  const { warnings, ...versioning } = await finalVersion(tx, revision);
  const change = { ...versioning, message: message || revision.message, publishedAt: new Date(), held: false };
  const remarks = await enterAsPublic(tx, caller, revision, change);
  return [...pinWarnings, ...warnings, ...remarks];
}

/** In place of `makePublic`, while the installable is under review. */
export async function hold(tx: EntityManager, caller: Caller, revision: Revision): Promise<Warning> {
  if (!revision.held) {
    await tx.update(Revision, revision.id, { held: true });
    await audit(tx, caller, 'revision.hold', nameOf(revision));
  }
  const message = `${labelOf(revision)} stays private until a site admin approves ${formatName(revision.installable)}.`;
  return { code: 'awaits-review', message };
}

/** The part without rules, which is all that an import needs for a revision that has long been public elsewhere. */
export async function enterAsPublic(
  tx: EntityManager,
  caller: Caller,
  revision: Revision,
  change: Versioning & { publishedAt: Date },
): Promise<Warning[]> {
  await tx.update(Revision, revision.id, change);
  Object.assign(revision, change);

  await tx.update(Installable, revision.installableId, { tipId: revision.id });
  const latest = await updateLatest(tx, revision.installableId);
  await audit(tx, caller, 'revision.publish', nameOf(revision));
  if (!latest || latest.id === revision.id) return [];
  const message = `${latest.version} is higher than ${revision.version}, and stays the latest.`;
  return [{ code: 'not-latest', message }];
}
