import { Injectable } from '@nestjs/common';
import type { EntityManager } from 'typeorm';
import { atField, ShedError } from '../../formats/errors/shed-error.js';
import type { RevisionName } from '../../formats/names.js';
import { letGoOfBlobs } from '../../platform/blobs/loose-blobs.js';
import { Database, takeTurn } from '../../platform/database/database.js';
import { updateIfChanged } from '../../platform/database/rows.js';
import type { Caller } from '../access/caller.js';
import { PUBLIC, seesRevision } from '../access/visibility.js';
import {
  RevisionDiscarded,
  RevisionQuarantined,
  RevisionReplaced,
  RevisionUnquarantined,
  RevisionUnyanked,
  RevisionYanked,
} from '../events.js';
import { lockInstallable } from '../installables/find-installable.js';
import {
  findNamedRevision,
  labelOf,
  loadRevisions,
  lockRevision,
  nameOf,
  refuseQuarantined,
  replacementsOf,
} from './find-revision.js';
import { updateLatest } from './latest.js';
import { viewRevision } from './revision-views.js';
import { Pin, Revision, RevisionFile } from './revision.entities.js';
import type { RevisionView } from './revisions.schemas.js';
import { lockTwins, twinsOf } from './twins.js';

const MOST_NAMED = 10;

/** Yanks, replaces, quarantines and discards revisions. A null reason or replacement undoes the earlier one. */
@Injectable()
export class WithdrawalsService {
  constructor(private readonly db: Database) {}

  yank(caller: Caller, target: Revision, reason: string | null): Promise<RevisionView> {
    return this.db.write(caller, async (tx) => {
      const revision = requirePublic(await lockRevision(tx, target));
      if (await updateIfChanged(tx, Revision, { id: revision.id }, { yankReason: reason })) {
        await updateLatest(tx, revision.installableId);
        (reason === null ? RevisionUnyanked : RevisionYanked).emit(tx, caller, nameOf(revision), { reason });
      }
      return viewRevision(tx, revision);
    });
  }

  replace(caller: Caller, target: Revision, by: RevisionName | null): Promise<RevisionView> {
    return this.db.write(caller, async (tx) => {
      const revision = requirePublic(await lockRevision(tx, target));
      const replacement =
        by && (await atField('version', findNamedRevision(tx, caller, by).then(requirePublic).then(refuseQuarantined)));
      if (replacement) await atField('version', refuseCycle(tx, revision, replacement));
      if (await updateIfChanged(tx, Revision, { id: revision.id }, { replacementId: replacement?.id ?? null })) {
        RevisionReplaced.emit(tx, caller, nameOf(revision), { replacement: replacement && nameOf(replacement) });
      }
      return viewRevision(tx, revision);
    });
  }

  /** A quarantine applies to every revision with the same files, in any installable. */
  quarantine(caller: Caller, target: Revision, reason: string | null): Promise<RevisionView> {
    return this.db.write(caller, async (tx) => {
      await lockTwins(tx, target);
      const twins = await twinsOf(tx, target);
      const installableIds = [...new Set(twins.map((twin) => twin.installableId))].sort((left, right) => left - right);
      for (const id of installableIds) await lockInstallable(tx, { id });
      for (const { id } of twins) {
        if (!(await updateIfChanged(tx, Revision, { id }, { quarantineReason: reason }))) continue;
        const [revision] = (await loadRevisions(tx, [id])) as [Revision];
        if (PUBLIC.has(revision)) await updateLatest(tx, revision.installableId);
        (reason === null ? RevisionUnquarantined : RevisionQuarantined).emit(tx, caller, nameOf(revision), { reason });
      }
      return viewRevision(tx, await lockRevision(tx, target));
    });
  }

  discard(caller: Caller, target: Revision): Promise<void> {
    return this.db.write(caller, (tx) => discardRevision(tx, caller, target));
  }
}

export async function discardRevision(tx: EntityManager, caller: Caller, target: Revision): Promise<void> {
  // A quarantined revision stays, because it is what keeps its files from coming back.
  const revision = refuseQuarantined(await lockRevision(tx, target));
  if (PUBLIC.has(revision)) throw new ShedError('already-public', `${labelOf(revision)} cannot be discarded.`);
  // This lock waits for uploads that are pinning the revision right now.
  await tx.query('SELECT 1 FROM revisions WHERE id = $1 FOR UPDATE', [revision.id]);
  await refuseIfPinned(tx, caller, revision);
  const files = await tx.find(RevisionFile, { select: { sha256: true }, where: { revisionId: revision.id } });
  await letGoOfBlobs(
    tx,
    [revision, ...files].map(({ sha256 }) => sha256),
  );
  await tx.delete(Revision, revision.id);
  RevisionDiscarded.emit(tx, caller, nameOf(revision), { sha256: revision.sha256 });
}

function requirePublic(revision: Revision): Revision {
  if (PUBLIC.has(revision)) return revision;
  throw new ShedError('not-public', `${labelOf(revision)} is private.`);
}

/** Only private revisions can pin a private one, so the refusal names just those that exist for the caller. */
async function refuseIfPinned(tx: EntityManager, caller: Caller, revision: Revision): Promise<void> {
  const pins = await tx.findBy(Pin, { pinnedId: revision.id });
  const pinning = await loadRevisions(
    tx,
    pins.map((pin) => pin.revisionId),
  );
  if (pinning.length === 0) return;
  const seen = pinning
    .filter((each) => seesRevision(caller, each))
    .map(labelOf)
    .sort();
  const isAllSeen = seen.length === pinning.length;
  const names = seen.length > MOST_NAMED ? [...seen.slice(0, MOST_NAMED), `${seen.length - MOST_NAMED} more`] : seen;
  const blockers = isAllSeen ? names : [...names, 'a private revision that you cannot see'];
  const advice = isAllSeen ? 'Discard what pins it first.' : 'Ask a site admin, who can discard all that pins it.';
  const detail = `${labelOf(revision)} is pinned by ${new Intl.ListFormat('en-GB').format(blockers)}.`;
  throw new ShedError('revision-pinned', detail, [], advice);
}

async function refuseCycle(tx: EntityManager, revision: Revision, replacement: Revision): Promise<void> {
  await takeTurn(tx, 'replacements');
  if ([replacement, ...(await replacementsOf(tx, replacement))].some(({ id }) => id === revision.id)) {
    throw new ShedError('cycle', `The upgrade path from ${labelOf(replacement)} leads back to ${labelOf(revision)}.`);
  }
}
