import { Injectable } from '@nestjs/common';
import type { EntityManager } from 'typeorm';
import type { RevisionName } from '../../formats/names.js';
import { Database, takeTurn } from '../../platform/database/database.js';
import { ShedError } from '../../platform/errors/shed-error.js';
import { audit } from '../audit/audit-log.js';
import type { Caller } from '../auth/caller.js';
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
import { Pin, Revision } from './revision.entities.js';
import { viewRevision } from './revision-views.js';
import type { RevisionView } from './revisions.schemas.js';
import { twinsOf } from './twins.js';

/** The ways to take a revision back. In each, null undoes it. */
@Injectable()
export class WithdrawalsService {
  constructor(private readonly db: Database) {}

  yank(caller: Caller, target: Revision, reason: string | null): Promise<RevisionView> {
    return this.db.transaction(async (tx) => {
      const revision = requirePublic(await lockRevision(tx, target));
      await tx.update(Revision, revision.id, { yankReason: reason });
      await updateLatest(tx, revision.installableId);
      await audit(tx, caller, reason === null ? 'revision.unyank' : 'revision.yank', nameOf(revision), { reason });
      return viewRevision(tx, revision);
    });
  }

  replace(caller: Caller, target: Revision, by: RevisionName | null): Promise<RevisionView> {
    return this.db.transaction(async (tx) => {
      const revision = requirePublic(await lockRevision(tx, target));
      const replacement = by && refuseQuarantined(requirePublic(await findNamedRevision(tx, caller, by)));
      if (replacement) await refuseCycle(tx, revision, replacement);
      await tx.update(Revision, revision.id, { replacementId: replacement?.id ?? null });
      await audit(tx, caller, 'revision.replace', nameOf(revision), {
        replacement: replacement && nameOf(replacement),
      });
      return viewRevision(tx, revision);
    });
  }

  /** It applies to every revision with the same files, in any installable. */
  quarantine(caller: Caller, target: Revision, reason: string | null): Promise<RevisionView> {
    return this.db.transaction(async (tx) => {
      const twins = await loadRevisions(
        tx,
        (await twinsOf(tx, target)).map((twin) => twin.id),
      );
      for (const twin of twins.sort((left, right) => left.installableId - right.installableId)) {
        await lockInstallable(tx, twin.installable);
        await tx.update(Revision, twin.id, { quarantineReason: reason });
        if (twin.publishedAt) await updateLatest(tx, twin.installableId);
        await audit(tx, caller, reason === null ? 'revision.unquarantine' : 'revision.quarantine', nameOf(twin), {
          reason,
        });
      }
      return viewRevision(tx, await lockRevision(tx, target));
    });
  }

  discard(caller: Caller, target: Revision): Promise<void> {
    return this.db.transaction(async (tx) => {
      // A quarantined one stays, because it is what keeps its files from coming back.
      const revision = refuseQuarantined(await lockRevision(tx, target));
      if (revision.publishedAt) throw new ShedError('already-public', `${labelOf(revision)} cannot be discarded.`);
      // Waits for uploads that are pinning it right now.
      await tx.query('SELECT 1 FROM revisions WHERE id = $1 FOR UPDATE', [revision.id]);
      if (await tx.existsBy(Pin, { pinnedId: revision.id })) {
        throw new ShedError('revision-pinned', `${labelOf(revision)} is pinned by another private revision.`);
      }
      await tx.delete(Revision, revision.id);
      await audit(tx, caller, 'revision.discard', nameOf(revision), { sha256: revision.sha256 });
    });
  }
}

function requirePublic(revision: Revision): Revision {
  if (revision.publishedAt) return revision;
  throw new ShedError('not-public', `${labelOf(revision)} is private.`);
}

async function refuseCycle(tx: EntityManager, revision: Revision, replacement: Revision): Promise<void> {
  await takeTurn(tx, 'replacements');
  if ([replacement, ...(await replacementsOf(tx, replacement))].some(({ id }) => id === revision.id)) {
    throw new ShedError('cycle', `The upgrade path from ${labelOf(replacement)} leads back to ${labelOf(revision)}.`);
  }
}
