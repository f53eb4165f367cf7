import { Injectable } from '@nestjs/common';
import type { EntityManager } from 'typeorm';
import { ShedError } from '../../formats/errors/shed-error.js';
import { formatName } from '../../formats/names.js';
import { Database } from '../../platform/database/database.js';
import type { Caller } from '../../registry/access/caller.js';
import { APPROVED } from '../../registry/access/visibility.js';
import { InstallableDeleted } from '../../registry/events.js';
import { lockInstallable } from '../../registry/installables/find-installable.js';
import { viewInstallable } from '../../registry/installables/installable-views.js';
import { Installable } from '../../registry/installables/installable.entities.js';
import type { InstallableView } from '../../registry/installables/installables.schemas.js';
import { InstallablesService, updateInstallable } from '../../registry/installables/installables.service.js';
import { Revision } from '../../registry/revisions/revision.entities.js';
import { discardRevision } from '../../registry/revisions/withdrawals.service.js';
import type { Deletion, TypeChange } from './empty-installables.schemas.js';

/** An installable is empty until its first public revision. Nothing public can pin it yet, so it can still be undone. */
@Injectable()
export class EmptyInstallablesService {
  constructor(
    private readonly db: Database,
    private readonly installables: InstallablesService,
  ) {}

  /** What has the installable's id goes with its row. What has only its name is left to the listeners. */
  remove(caller: Caller, target: Installable, deletion: Deletion): Promise<void> {
    return this.db.write(caller, async (tx) => {
      const installable = await lockInstallable(tx, target);
      await clear(tx, caller, installable, deletion);
      await tx.delete(Installable, installable.id);
      InstallableDeleted.emit(tx, caller, installable, { wasListed: APPROVED.has(installable) });
    });
  }

  /** The private revisions cannot stay, because their files were read as the old type's. */
  retype(caller: Caller, target: Installable, change: TypeChange): Promise<InstallableView> {
    return this.db.write(caller, async (tx) => {
      const installable = await lockInstallable(tx, target);
      if (installable.type === change.type) return viewInstallable(tx, installable);
      if (installable.type === 'external' && APPROVED.has(installable) && this.installables.firstReview(caller)) {
        const detail = `${formatName(installable)} was approved as a link, so only a site admin can let it hold files.`;
        throw new ShedError('forbidden', detail, [], 'Ask a site admin, or delete it and create it again.');
      }
      await clear(tx, caller, installable, change);
      await updateInstallable(tx, caller, installable, { type: change.type });
      return viewInstallable(tx, installable);
    });
  }
}

/** Leaves a locked installable without revisions, or refuses. */
async function clear(
  tx: EntityManager,
  caller: Caller,
  installable: Installable,
  { discardRevisions }: Deletion,
): Promise<void> {
  const name = formatName(installable);
  if (installable.importedFrom !== null) throw new ShedError('not-empty', `${name} is imported.`);
  if (installable.tipId !== null) throw new ShedError('not-empty', `${name} has a public revision.`);
  const revisions = await tx.find(Revision, { where: { installableId: installable.id }, order: { id: 'ASC' } });
  if (revisions.length > 0 && !discardRevisions) {
    const versions = revisions.map(({ version }) => version).join(', ');
    throw new ShedError('has-revisions', `${name} has revisions that are not public: ${versions}.`);
  }
  for (const revision of revisions) await discardRevision(tx, caller, Object.assign(revision, { installable }));
}
