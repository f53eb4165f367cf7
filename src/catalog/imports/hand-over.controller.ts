import { Controller, Param, Put } from '@nestjs/common';
import { Not } from 'typeorm';
import { z } from 'zod';
import { Database, takeTurn } from '../../platform/database/database.js';
import { ShedError } from '../../platform/errors/shed-error.js';
import { Does, ValidBody } from '../../platform/http/contract.js';
import { InstallableRef } from '../../platform/http/fields.js';
import { audit } from '../../registry/audit/audit-log.js';
import { Access, TheCaller } from '../../registry/auth/access.decorators.js';
import type { Caller } from '../../registry/auth/caller.js';
import { Membership } from '../../registry/groups/group.entities.js';
import { handOver } from '../../registry/installables/grants.service.js';
import { Installable } from '../../registry/installables/installable.entities.js';
import { HandOver } from '../../registry/installables/installables.schemas.js';
import { findOwner } from '../../registry/users/owners.js';

export const OwnerHandOver = z
  .object({
    controller: z.string().describe('Who controls the installables now'),
    admin: z.string().nullable().describe('The user who was made an admin of the group'),
    installables: z.array(InstallableRef).describe('Those that are no longer read-only'),
  })
  .meta({ id: 'OwnerHandOver' });

export type OwnerHandOver = z.infer<typeof OwnerHandOver>;

@Controller('api/v1/owners/:owner')
export class HandOverController {
  constructor(private readonly db: Database) {}

  @Put('controller')
  @Access('site.admin')
  @Does(
    "Hand over all of an imported owner's read-only installables. A user also becomes the group's admin",
    OwnerHandOver,
  )
  handOver(
    @TheCaller() caller: Caller,
    @Param('owner') name: string,
    @ValidBody(HandOver) { controller: given }: HandOver,
  ): Promise<OwnerHandOver> {
    return this.db.transaction(async (tx) => {
      const [owner, heir] = [await findOwner(tx, name), await findOwner(tx, given)];
      await takeTurn(tx, `members of ${owner.name}`);
      const installables = await tx.find(Installable, {
        where: { owner: owner.name, readOnly: true, type: Not('external') },
        order: { id: 'ASC' },
      });
      const admin = owner.kind === 'group' && heir.kind === 'user' ? heir.name : null;
      if (installables.length === 0 && (!admin || (await tx.existsBy(Membership, { groupName: owner.name })))) {
        throw new ShedError('not-found', `${owner.name} has nothing that is imported and read-only.`);
      }
      if (admin) {
        await tx.upsert(Membership, { groupName: owner.name, userName: admin, role: 'admin' }, [
          'groupName',
          'userName',
        ]);
        await audit(tx, caller, 'group.set-member', { owner: owner.name }, { user: admin, role: 'admin' });
      }
      const controller = admin ? owner.name : heir.name;
      for (const installable of installables) await handOver(tx, caller, installable, controller);
      return { controller, admin, installables: installables.map((each) => InstallableRef.parse(each)) };
    });
  }
}
