import { Injectable } from '@nestjs/common';
import type { EntityManager } from 'typeorm';
import { atField, ShedError } from '../../formats/errors/shed-error.js';
import { differingFields, withoutUndefined } from '../../formats/fields.js';
import { formatName, type InstallableName, type InstallableType } from '../../formats/names.js';
import { Settings } from '../../platform/config/settings.js';
import { Database, takeTurn } from '../../platform/database/database.js';
import { insertUnlessTaken } from '../../platform/database/rows.js';
import type { Caller } from '../access/caller.js';
import { isSiteAdmin, requireCreator, roleOn } from '../access/policy.js';
import { InstallableCreated, InstallableDeprecated, InstallableUndeprecated, InstallableUpdated } from '../events.js';
import { findOwner, groupsOf } from '../owners/owners.js';
import { findInstallable, keepInstallable, loadInstallable, lockInstallable } from './find-installable.js';
import { viewInstallable } from './installable-views.js';
import { Installable } from './installable.entities.js';
import {
  type Deprecation,
  type InstallableChange,
  InstallableDetail,
  type InstallableView,
  type NewInstallable,
} from './installables.schemas.js';
import { writeRecord } from './record.js';

@Injectable()
export class InstallablesService {
  constructor(
    private readonly db: Database,
    private readonly settings: Settings,
  ) {}

  async create(caller: Caller, fields: NewInstallable): Promise<InstallableView> {
    await findOwner(this.db.manager, fields.owner);
    await this.requireCreator(caller, fields);
    return this.db.write(caller, async (tx) => viewInstallable(tx, await this.insert(tx, caller, fields)));
  }

  async requireCreator(caller: Caller, fields: InstallableName): Promise<void> {
    // The groups are read again, because a parallel publish may have created the group since the guard read them.
    const groups = caller.kind === 'user' ? await groupsOf(this.db.manager, caller.name) : {};
    requireCreator({ ...caller, ...groups }, fields);
  }

  /** Returns the state of review that the caller's new installables start in. */
  firstReview(caller: Caller | null): Installable['review'] {
    return this.settings.env.SHED_REQUIRE_REVIEW && !isSiteAdmin(caller) ? 'pending' : null;
  }

  /** Creates an installable without checking access. `inherited` describes one that has long existed elsewhere. */
  async insert(
    tx: EntityManager,
    caller: Caller,
    fields: NewInstallable,
    inherited: Partial<Pick<Installable, 'importedFrom' | 'readOnly' | 'createdAt' | 'downloads'>> = {},
  ): Promise<Installable> {
    const { owner, name, type, synopsis, requireVersionBump, comment } = fields;
    const row = { owner, name, type, synopsis, requireVersionBump, controller: owner, downloads: 0, ...inherited };
    if (!(await insertUnlessTaken(tx, Installable, { ...row, review: this.firstReview(caller) }))) {
      throw ShedError.at('name', 'name-taken', `${formatName(fields)} exists.`);
    }
    const installable = (await loadInstallable(tx, fields)) as Installable;
    await writeRecord(tx, installable, fields);
    InstallableCreated.emit(tx, caller, installable, { type, source: inherited.importedFrom, note: { comment } });
    return installable;
  }

  async show(caller: Caller | null, installable: Installable): Promise<InstallableDetail> {
    const role = installable.readOnly ? null : roleOn(caller, installable);
    return { ...(await viewInstallable(this.db.manager, installable)), role };
  }

  update(caller: Caller, installable: Installable, change: InstallableChange): Promise<InstallableView> {
    return this.db.write(caller, async (tx) => {
      await updateInstallable(tx, caller, installable, change);
      return viewInstallable(tx, installable);
    });
  }

  /** Deprecates an installable, or ends its deprecation if `deprecation` is null. */
  deprecate(caller: Caller, installable: Installable, deprecation: Deprecation | null): Promise<InstallableView> {
    return this.db.write(caller, async (tx) => {
      const change = setDeprecation(tx, caller, installable, deprecation);
      await (deprecation?.successor ? atField('successor', change) : change);
      return viewInstallable(tx, installable);
    });
  }

  /** Deprecates an installable for a client that can give no reason. A reason that someone has given stays. */
  deprecateWithoutReason(caller: Caller, target: Installable): Promise<void> {
    return this.db.write(caller, async (tx) => {
      const { deprecationReason } = await lockInstallable(tx, target);
      if (deprecationReason === null) await setDeprecation(tx, caller, target, { reason: 'No reason was given.' });
    });
  }
}

/** Changes the fields that are given. Returns false if the installable had these values already. */
export async function updateInstallable(
  tx: EntityManager,
  caller: Caller,
  target: Installable,
  { comment, basedOn, type, requireVersionBump, ...record }: InstallableChange & { type?: InstallableType },
): Promise<boolean> {
  const installable = await lockInstallable(tx, target);
  const fields = await writeRecord(tx, installable, record);
  const settings = withoutUndefined({ type, requireVersionBump });
  if (fields.length === 0 && differingFields(installable, settings).length === 0) return false;
  await tx.update(Installable, installable.id, { ...settings, updatedAt: new Date() });
  InstallableUpdated.emit(tx, caller, installable, { fields, ...settings, note: { comment, basedOn } });
  return true;
}

/** Deprecates an installable, or ends its deprecation if given null. Returns false if nothing changed. */
export async function setDeprecation(
  tx: EntityManager,
  caller: Caller,
  target: Installable,
  deprecation: Deprecation | null,
): Promise<boolean> {
  const installable = await lockInstallable(tx, target);
  const successor = deprecation?.successor ? await findInstallable(tx, deprecation.successor) : null;
  const wanted = { deprecationReason: deprecation?.reason ?? null, successorId: successor?.id ?? null };
  if (differingFields(installable, wanted).length === 0) return false;
  if (successor) await keepInstallable(tx, successor);
  if (successor) await refuseCycle(tx, installable, successor);
  await tx.update(Installable, installable.id, { ...wanted, updatedAt: new Date() });
  if (deprecation) InstallableDeprecated.emit(tx, caller, installable, deprecation);
  else InstallableUndeprecated.emit(tx, caller, installable);
  return true;
}

async function refuseCycle(tx: EntityManager, installable: Installable, successor: Installable): Promise<void> {
  await takeTurn(tx, 'successors');
  let id: number | null = successor.id;
  while (id !== null && id !== installable.id) id = (await tx.findOneBy(Installable, { id }))?.successorId ?? null;
  if (id === null) return;
  throw new ShedError('cycle', `The successors of ${formatName(successor)} lead back to ${formatName(installable)}.`);
}
