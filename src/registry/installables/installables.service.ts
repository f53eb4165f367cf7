import { Injectable } from '@nestjs/common';
import type { EntityManager } from 'typeorm';
import { formatName } from '../../formats/names.js';
import { Database, insertUnlessTaken, takeTurn } from '../../platform/database/database.js';
import { ShedError } from '../../platform/errors/shed-error.js';
import { audit } from '../audit/audit-log.js';
import { requireCreator } from '../auth/access-policy.js';
import type { Caller } from '../auth/caller.js';
import { groupsOf } from '../groups/groups-of.js';
import { indexForSearch } from '../search/search-index.js';
import { TagsService } from '../tags/tags.service.js';
import { findOwner } from '../users/owners.js';
import { findInstallable, lockInstallable } from './find-installable.js';
import { Installable } from './installable.entities.js';
import { viewInstallable } from './installable-views.js';
import type { Deprecation, InstallableChange, InstallableView, NewInstallable } from './installables.schemas.js';

@Injectable()
export class InstallablesService {
  constructor(
    private readonly db: Database,
    private readonly tags: TagsService,
  ) {}

  async create(caller: Caller, { tags = [], ...fields }: NewInstallable): Promise<InstallableView> {
    await findOwner(this.db.manager, fields.owner);
    // Read again: with several publishes at once, the group may be newer than what the guard saw of the caller.
    requireCreator({ ...caller, groups: await groupsOf(this.db.manager, caller.name) }, fields);
    return this.db.transaction(async (tx) => {
      if (!(await insertUnlessTaken(tx, Installable, { ...fields, controller: fields.owner, downloads: 0 }))) {
        throw new ShedError('name-taken', `${formatName(fields)} exists.`);
      }
      const installable = await findInstallable(tx, fields);
      await this.tags.assign(tx, installable.id, tags);
      await indexForSearch(tx, installable.id);
      await audit(tx, caller, 'installable.create', installable, { type: fields.type });
      return viewInstallable(tx, installable);
    });
  }

  update(
    caller: Caller,
    installable: Installable,
    change: InstallableChange & Partial<Pick<Installable, 'type'>>,
  ): Promise<InstallableView> {
    const { tags, ...fields } = change;
    return this.db.transaction(async (tx) => {
      await tx.update(Installable, installable.id, { ...fields, updatedAt: new Date() });
      if (tags) await this.tags.assign(tx, installable.id, tags);
      await indexForSearch(tx, installable.id);
      await audit(tx, caller, 'installable.update', installable, change);
      return viewInstallable(tx, installable);
    });
  }

  /** Null ends the deprecation. */
  deprecate(caller: Caller, installable: Installable, deprecation: Deprecation | null): Promise<InstallableView> {
    return this.db.transaction(async (tx) => {
      await lockInstallable(tx, installable);
      const successor = deprecation?.successor ? await findInstallable(tx, deprecation.successor) : null;
      if (successor) await refuseCycle(tx, installable, successor);
      await tx.update(Installable, installable.id, {
        deprecationReason: deprecation?.reason ?? null,
        successorId: successor?.id ?? null,
        updatedAt: new Date(),
      });
      await audit(tx, caller, `installable.${deprecation ? 'deprecate' : 'undeprecate'}`, installable, {
        ...deprecation,
      });
      return viewInstallable(tx, installable);
    });
  }
}

async function refuseCycle(tx: EntityManager, installable: Installable, successor: Installable): Promise<void> {
  await takeTurn(tx, 'successors');
  let id: number | null = successor.id;
  while (id !== null && id !== installable.id) id = (await tx.findOneByOrFail(Installable, { id })).successorId;
  if (id === null) return;
  throw new ShedError('cycle', `The successors of ${formatName(successor)} lead back to ${formatName(installable)}.`);
}
