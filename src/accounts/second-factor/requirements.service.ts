import { Injectable } from '@nestjs/common';
import type { EntityManager } from 'typeorm';
import { ShedError } from '../../formats/errors/shed-error.js';
import { Database } from '../../platform/database/database.js';
import { insertUnlessTaken } from '../../platform/database/rows.js';
import type { Caller } from '../../registry/access/caller.js';
import { MemberSet, PasswordChanged } from '../../registry/events.js';
import { lastAdminRefusal } from '../../registry/groups/groups.service.js';
import { Membership } from '../../registry/owners/owner.entities.js';
import { lockMembers, lockUser } from '../../registry/owners/owners.js';
import { SecondFactorGroup, Suspension } from './second-factor.entities.js';
import { MemberConfirmed, SecondFactorRequired, SecondFactorWaived } from './second-factor.events.js';
import type { RequirementChange, RequirementView } from './second-factor.schemas.js';
import { membersOf, Suspensions } from './suspensions.js';

/**
 * Keeps a group's requirement of a second factor. Turning a factor on does not end a suspension, because a thief who has
 * the password could do that too. An admin of the group ends it, and is first shown what else such a thief could have added.
 */
@Injectable()
export class RequirementsService {
  constructor(
    private readonly db: Database,
    private readonly suspensions: Suspensions,
  ) {
    db.events.on([MemberSet], async (tx, events) => {
      for (const { subject, details } of events) {
        if (!(await tx.existsBy(SecondFactorGroup, { groupName: subject.owner }))) continue;
        await lockUser(tx, details.user);
        await suspensions.update(tx, { group: subject.owner, user: details.user });
      }
    });
    db.events.on([PasswordChanged], async (tx, events) => {
      for (const { subject } of events) await suspensions.update(tx, { user: subject.owner });
    });
  }

  async view(groupName: string): Promise<RequirementView> {
    const db = this.db.manager;
    return { required: await db.existsBy(SecondFactorGroup, { groupName }), members: await membersOf(db, groupName) };
  }

  async change(caller: Caller, group: string, { required, suspend }: RequirementChange): Promise<RequirementView> {
    await this.db.write(caller, async (tx) => {
      await lockMembers(tx, group);
      await holdMembers(tx, group);
      await (required ? this.impose(tx, caller, group, suspend) : waive(tx, caller, group));
    });
    return this.view(group);
  }

  async confirm(caller: Caller, groupName: string, user: string, accepted: readonly string[]): Promise<void> {
    const userName = user.toLowerCase();
    await this.db.write(caller, async (tx) => {
      await lockMembers(tx, groupName);
      await holdMembers(tx, groupName);
      const member = (await membersOf(tx, groupName)).find(({ name }) => name === userName);
      if (!member) throw new ShedError('not-found', `${user} is not a member of ${groupName}.`);
      if (!member.suspended) return;
      if (member.exposed) throw new ShedError('no-second-factor', `${userName} has no second factor yet.`);
      const unseen = member.newCredentials.filter(({ id }) => !accepted.includes(id)).map(({ id }) => id);
      if (unseen.length > 0) {
        const detail = `These were added to the account of ${userName} during the suspension: ${unseen.join(', ')}.`;
        throw new ShedError('unaccepted-credentials', detail);
      }
      await tx.delete(Suspension, { groupName, userName });
      await tx.update(Membership, { groupName, userName }, { suspendedAt: null });
      MemberConfirmed.emit(tx, caller, { owner: groupName }, { user: userName });
    });
  }

  private async impose(tx: EntityManager, caller: Caller, group: string, agreed: readonly string[]): Promise<void> {
    if (!(await insertUnlessTaken(tx, SecondFactorGroup, { groupName: group }))) return;
    const suspended = (await membersOf(tx, group)).filter(({ exposed }) => exposed).map(({ name }) => name);
    if (suspended.includes(caller.name)) {
      throw new ShedError('no-second-factor', 'This would suspend you.', [], 'Turn on your own second factor first.');
    }
    const refusal = await lastAdminRefusal(
      tx,
      group,
      suspended,
      'One of its admins has to turn on a second factor first.',
    );
    if (refusal) throw refusal;
    const surprised = suspended.filter((name) => !agreed.includes(name));
    if (surprised.length > 0) {
      const detail = `This would suspend members who have no second factor: ${surprised.join(', ')}.`;
      const advice = 'Nothing was changed. Have them turn one on, or agree to suspend them. Name them in `suspend`.';
      throw new ShedError('second-factor-required', detail, [], advice);
    }
    await this.suspensions.update(tx, { group });
    SecondFactorRequired.emit(tx, caller, { owner: group }, { suspended });
  }
}

async function waive(tx: EntityManager, caller: Caller, groupName: string): Promise<void> {
  if (!(await tx.delete(SecondFactorGroup, { groupName })).affected) return;
  await tx.update(Membership, { groupName }, { suspendedAt: null });
  SecondFactorWaived.emit(tx, caller, { owner: groupName });
}

/** Keeps the members from changing their password or factor until the transaction ends. */
async function holdMembers(tx: EntityManager, group: string): Promise<void> {
  await tx.query(
    'SELECT FROM users WHERE name IN (SELECT user_name FROM memberships WHERE group_name = $1) ORDER BY name FOR SHARE',
    [group],
  );
}
