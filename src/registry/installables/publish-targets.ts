import { Injectable } from '@nestjs/common';
import type { EntityManager } from 'typeorm';
import { ShedError } from '../../formats/errors/shed-error.js';
import { formatName, type InstallableName, type InstallableType, isForGalaxy } from '../../formats/names.js';
import { Database } from '../../platform/database/database.js';
import type { Caller } from '../access/caller.js';
import { authorize } from '../access/policy.js';
import { Owner } from '../owners/owner.entities.js';
import { lockInstallable, lookUpInstallable } from './find-installable.js';
import { Installable } from './installable.entities.js';
import type { NewInstallable } from './installables.schemas.js';
import { InstallablesService } from './installables.service.js';

/** A planned installable is created in the transaction of its first revision. The caller must be allowed that. */
export type Planned = NewInstallable & { mustBeNew?: boolean };

/** The target of a publish is an installable, or one that is only planned. */
@Injectable()
export class PublishTargets {
  constructor(
    private readonly db: Database,
    private readonly installables: InstallablesService,
  ) {}

  /** Returns the installable that the caller may publish to, or null if there is none and they may create it. */
  async lookUp(caller: Caller, name: InstallableName): Promise<Installable | null> {
    const installable = await lookUpInstallable(this.db.manager, name, caller);
    if (installable) authorize(caller, 'installable.publish', { installable });
    else if (await this.db.manager.existsBy(Owner, { name: name.owner }))
      await this.installables.requireCreator(caller, name);
    else throw new ShedError('unknown-owner', `There is no user or group "${name.owner}".`, [], 'Correct the owner.');
    return installable;
  }

  /** Locks the installable that a publish goes to, or creates a planned one unless a parallel publish just has. */
  async lock(
    tx: EntityManager,
    caller: Caller,
    target: Installable | Planned,
  ): Promise<{ installable: Installable; isFirst: boolean }> {
    if (target instanceof Installable)
      return { installable: await lockPublishable(tx, caller, target, target), isFirst: false };
    try {
      return { installable: await this.installables.insert(tx, caller, target), isFirst: true };
    } catch (error) {
      const mayShare = error instanceof ShedError && error.code === 'name-taken' && !target.mustBeNew;
      const existing = mayShare && (await lookUpInstallable(tx, target, caller));
      if (!existing) throw error;
      return { installable: await lockPublishable(tx, caller, existing, target), isFirst: false };
    }
  }
}

/** A source's publish has passed no guard, and a hand-over or a change of type may have taken the lock meanwhile. */
async function lockPublishable(
  tx: EntityManager,
  caller: Caller,
  target: Installable,
  { type: readAs }: { type: InstallableType },
): Promise<Installable> {
  const installable = await lockInstallable(tx, target);
  authorize(caller, 'installable.publish', { installable });
  const { type } = installable;
  // Files are read alike for Galaxy's types other than suites, among which Planemo's first upload chooses.
  if (type === readAs || [type, readAs].every((each) => isForGalaxy(each) && each !== 'suite')) return installable;
  throw new ShedError('type-changed', `The type of ${formatName(installable)} is ${type} now, and not ${readAs}.`);
}
