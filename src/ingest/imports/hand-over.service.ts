import { Injectable } from '@nestjs/common';
import { Not } from 'typeorm';
import { ShedError } from '../../formats/errors/shed-error.js';
import { Database } from '../../platform/database/database.js';
import { InstallableRef } from '../../platform/http/fields.js';
import type { Caller } from '../../registry/access/caller.js';
import { putMember } from '../../registry/groups/groups.service.js';
import { handOver } from '../../registry/installables/grants.service.js';
import { Installable } from '../../registry/installables/installable.entities.js';
import { Membership } from '../../registry/owners/owner.entities.js';
import { findHeir, findOwner, lockMembers } from '../../registry/owners/owners.js';
import { OwnerHandOver } from './hand-over.schemas.js';

@Injectable()
export class HandOverService {
  constructor(private readonly db: Database) {}

  /** Gives all of an imported owner's read-only installables to someone here. */
  handOver(caller: Caller, name: string, given: string): Promise<OwnerHandOver> {
    return this.db.write(caller, async (tx) => {
      const [owner, heir] = [await findOwner(tx, name), await findHeir(tx, given)];
      await lockMembers(tx, owner.name);
      const installables = await tx.find(Installable, {
        where: { owner: owner.name, readOnly: true, type: Not('external') },
        order: { id: 'ASC' },
        // The locks leave out an installable that is being handed over by itself at this moment.
        lock: { mode: 'for_no_key_update' },
      });
      const admin = owner.kind === 'group' && heir.kind === 'user' ? heir.name : null;
      if (installables.length === 0 && (!admin || (await tx.existsBy(Membership, { groupName: owner.name })))) {
        throw new ShedError('not-found', `${owner.name} has nothing that is imported and read-only.`);
      }
      if (admin) await putMember(tx, caller, owner.name, { name: admin, role: 'admin' });
      const controller = admin ? owner.name : heir.name;
      for (const installable of installables) await handOver(tx, caller, installable, controller);
      return { controller, admin, installables: installables.map((each) => InstallableRef.parse(each)) };
    });
  }
}
