import { Injectable, Optional } from '@nestjs/common';
import type { EntityManager } from 'typeorm';
import { withoutUndefined } from '../../formats/fields.js';
import { formatName } from '../../formats/names.js';
import { Settings } from '../../platform/config/settings.js';
import { Database, insertUnlessTaken, takeTurn } from '../../platform/database/database.js';
import { ShedError } from '../../platform/errors/shed-error.js';
import { audit } from '../audit/audit-log.js';
import { isSiteAdmin, requireCreator } from '../auth/access-policy.js';
import type { Caller } from '../auth/caller.js';
import { groupsOf } from '../groups/groups-of.js';
import { findOwner } from '../users/owners.js';
import { findInstallable, loadInstallable, lockInstallable } from './find-installable.js';
import { Installable } from './installable.entities.js';
import { viewInstallable } from './installable-views.js';
import type { Deprecation, InstallableChange, InstallableView, NewInstallable } from './installables.schemas.js';
import { RecordKeeper, writeRecord } from './record.js';

@Injectable()
export class InstallablesService {
  constructor(
    private readonly db: Database,
    private readonly settings: Settings,
    @Optional() private readonly keeper?: RecordKeeper,
  ) {}

  async create(caller: Caller, fields: NewInstallable): Promise<InstallableView> {
    await findOwner(this.db.manager, fields.owner);
    // Read again: with several publishes at once, the group may be newer than what the guard saw of the caller.
    requireCreator({ ...caller, groups: await groupsOf(this.db.manager, caller.name) }, fields);
    return this.db.transaction(async (tx) => viewInstallable(tx, await this.insert(tx, caller, fields)));
  }

  /** The part of `create` without rules. `inherited` is for one that has long existed elsewhere. */
  async insert(
    tx: EntityManager,
    caller: Caller,
    fields: NewInstallable,
    inherited: Partial<Pick<Installable, 'importedFrom' | 'readOnly' | 'createdAt' | 'downloads'>> = {},
  ): Promise<Installable> {
    const { owner, name, type, synopsis, requireVersionBump, comment } = fields;
    const row = { owner, name, type, synopsis, requireVersionBump, controller: owner, downloads: 0, ...inherited };
    const review = this.settings.env.SHED_REQUIRE_REVIEW && !isSiteAdmin(caller) ? 'pending' : null;
    if (!(await insertUnlessTaken(tx, Installable, { ...row, review }))) {
      throw new ShedError('name-taken', `${formatName(fields)} exists.`);
    }
    const installable = (await loadInstallable(tx, fields)) as Installable;
    await writeRecord(tx, installable, fields);
    await this.keeper?.keep(tx, caller, installable, { comment });
    await audit(tx, caller, 'installable.create', installable, { type, source: inherited.importedFrom });
    return installable;
  }

  update(
    caller: Caller,
    installable: Installable,
    change: InstallableChange & Partial<Pick<Installable, 'type'>>,
  ): Promise<InstallableView> {
    const { comment, basedOn, type, requireVersionBump, ...record } = change;
    return this.db.transaction(async (tx) => {
      await writeRecord(tx, await lockInstallable(tx, installable), record);
      await tx.update(Installable, installable.id, { type, requireVersionBump, updatedAt: new Date() });
      await this.keeper?.keep(tx, caller, installable, { comment, basedOn });
      // Names alone: the texts are in the history, where a moderator can hide them.
      const fields = Object.keys(withoutUndefined(record));
      await audit(tx, caller, 'installable.update', installable, { fields, type, requireVersionBump });
      return viewInstallable(tx, installable);
    });
  }

  /** Null ends the deprecation. */
  deprecate(caller: Caller, installable: Installable, deprecation: Deprecation | null): Promise<InstallableView> {
    return this.db.transaction(async (tx) => {
      await setDeprecation(tx, caller, installable, deprecation);
      return viewInstallable(tx, installable);
    });
  }
}

export async function setDeprecation(
  tx: EntityManager,
  caller: Caller,
  installable: Installable,
  deprecation: Deprecation | null,
): Promise<void> {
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
}

async function refuseCycle(tx: EntityManager, installable: Installable, successor: Installable): Promise<void> {
  await takeTurn(tx, 'successors');
  let id: number | null = successor.id;
  while (id !== null && id !== installable.id) id = (await tx.findOneByOrFail(Installable, { id })).successorId;
  if (id === null) return;
  throw new ShedError('cycle', `The successors of ${formatName(successor)} lead back to ${formatName(installable)}.`);
}
