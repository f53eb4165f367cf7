import { Injectable } from '@nestjs/common';
import type { EntityManager } from 'typeorm';
import { ShedError } from '../../formats/errors/shed-error.js';
import { Database } from '../../platform/database/database.js';
import type { Actor } from '../../platform/database/events.js';
import { insertUnlessTaken } from '../../platform/database/rows.js';
import type { Caller } from '../../registry/access/caller.js';
import { MemberRemoved, MemberSet, PasswordChanged } from '../../registry/events.js';
import { Membership } from '../../registry/owners/owner.entities.js';
import { lockMembers, lockUser } from '../../registry/owners/owners.js';
import { ProviderLinked } from '../providers/providers.events.js';
import { SecondFactor, SecondFactorGroup } from './second-factor.entities.js';
import { MemberConfirmed, SecondFactorRequired, SecondFactorWaived } from './second-factor.events.js';
import type { RequirementChange, RequirementView } from './second-factor.schemas.js';
import { membersOf, refuseExposing, requirementsOf, suspendExposed } from './suspensions.js';

/**
 * Keeps a group's requirement of a second factor. Turning a factor on does not end a suspension, because a thief who has
 * the password could do that too. An admin of the group ends it.
 */
@Injectable()
export class RequirementsService {
  constructor(private readonly db: Database) {
    db.events.on([MemberSet, MemberRemoved], async (tx, events) => {
      for (const { actor, subject, details } of events) await followMember(tx, actor, subject.owner, details.user);
    });
    db.events.on([PasswordChanged], async (tx, events) => {
      for (const { actor, subject } of events) {
        if ('session' in actor && actor.name === subject.owner) await refuseExposing(tx, subject.owner);
        else await suspendExposed(tx, { user: subject.owner });
      }
    });
    db.events.on([ProviderLinked], async (tx, events) => {
      for (const { subject } of events) await refuseLinkByPassword(tx, subject.owner);
    });
  }

  async view(groupName: string): Promise<RequirementView> {
    const db = this.db.manager;
    return { required: await db.existsBy(SecondFactorGroup, { groupName }), members: await membersOf(db, groupName) };
  }

  async change(caller: Caller, group: string, { required, suspend }: RequirementChange): Promise<RequirementView> {
    await this.db.write(caller, async (tx) => {
      await lockMembers(tx, group);
      await (required ? impose(tx, caller, group, suspend) : waive(tx, caller, group));
    });
    return this.view(group);
  }

  async confirm(caller: Caller, groupName: string, user: string): Promise<void> {
    const userName = user.toLowerCase();
    await this.db.write(caller, async (tx) => {
      await lockMembers(tx, groupName);
      await holdMembers(tx, groupName);
      const member = (await membersOf(tx, groupName)).find(({ name }) => name === userName);
      if (!member) throw new ShedError('not-found', `${user} is not a member of ${groupName}.`);
      if (!member.suspended) return;
      if (member.exposed) throw new ShedError('no-second-factor', `${userName} has no second factor yet.`);
      await tx.update(Membership, { groupName, userName }, { suspendedAt: null });
      MemberConfirmed.emit(tx, caller, { owner: groupName }, { user: userName });
    });
  }
}

async function impose(tx: EntityManager, caller: Caller, group: string, agreed: readonly string[]): Promise<void> {
  if (!(await insertUnlessTaken(tx, SecondFactorGroup, { groupName: group }))) return;
  await holdMembers(tx, group);
  const suspended = (await membersOf(tx, group)).filter(({ exposed }) => exposed).map(({ name }) => name);
  if (suspended.includes(caller.name)) {
    throw new ShedError('no-second-factor', 'This would suspend you.', [], 'Turn on your own second factor first.');
  }
  await suspendExposed(tx, { group });
  await requireActiveAdmin(tx, group, 'One of its admins has to turn on a second factor first.');
  const surprised = suspended.filter((name) => !agreed.includes(name));
  if (surprised.length > 0) {
    const detail = `This would suspend members who have no second factor: ${surprised.join(', ')}.`;
    const advice = 'Nothing was changed. Have them turn one on, or agree to suspend them. Name them in `suspend`.';
    throw new ShedError('second-factor-required', detail, [], advice);
  }
  SecondFactorRequired.emit(tx, caller, { owner: group }, { suspended });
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

async function followMember(tx: EntityManager, actor: Actor, group: string, user: string): Promise<void> {
  if (!(await tx.existsBy(SecondFactorGroup, { groupName: group }))) return;
  await lockUser(tx, user);
  await suspendExposed(tx, { group, user });
  const wasAdmin = 'groups' in actor && (actor as Caller).groups.get(group) === 'admin';
  if (wasAdmin) await requireActiveAdmin(tx, group, 'Confirm another admin first.');
}

async function requireActiveAdmin(tx: EntityManager, group: string, advice: string): Promise<void> {
  const admins = await tx.query<unknown[]>(
    `SELECT FROM memberships JOIN users ON name = user_name
     WHERE group_name = $1 AND role = 'admin' AND suspended_at IS NULL AND NOT disabled`,
    [group],
  );
  if (admins.length > 0) return;
  throw new ShedError('last-admin', `${group} would be left without an admin who can act.`, [], advice);
}

/** A provider signs in without a code, so one that a thief linked would get the group's rights after the suspension. */
async function refuseLinkByPassword(tx: EntityManager, userName: string): Promise<void> {
  const suspension = (await requirementsOf(tx, userName)).find(({ suspendedAt }) => suspendedAt !== null);
  if (!suspension || (await tx.existsBy(SecondFactor, { userName }))) return;
  const detail = `${userName} cannot add a way to sign in while suspended in ${suspension.group}.`;
  throw new ShedError('second-factor-required', detail);
}
