import { Injectable } from '@nestjs/common';
import { type EntityManager, In } from 'typeorm';
import { atField, ShedError } from '../../formats/errors/shed-error.js';
import { Database } from '../../platform/database/database.js';
import type { Actor } from '../../platform/database/events.js';
import { putRow, updateIfChanged } from '../../platform/database/rows.js';
import { containing } from '../../platform/database/sql.js';
import { Slice } from '../../platform/http/pages.js';
import type { Caller } from '../access/caller.js';
import { type Refusal, requireMemberRemover } from '../access/policy.js';
import { GroupCreated, GroupUpdated, MemberRemoved, MemberSet } from '../events.js';
import { Group, Membership, Owner } from '../owners/owner.entities.js';
import { claimName, findOwner, lockMembers } from '../owners/owners.js';
import type { GroupChange, GroupQuery, GroupView, MemberChange, MemberView, NewGroup } from './groups.schemas.js';

@Injectable()
export class GroupsService {
  constructor(private readonly db: Database) {}

  async create(caller: Caller, { name, description = '', website }: NewGroup): Promise<GroupView> {
    await this.db.write(caller, async (tx) => {
      await claimName(tx, name, 'group');
      await tx.insert(Group, { name, description, website });
      await tx.insert(Membership, { groupName: name, userName: caller.name, role: 'admin' });
      GroupCreated.emit(tx, caller, { owner: name }, {});
    });
    return this.view(name);
  }

  async update(caller: Caller, name: string, change: GroupChange): Promise<GroupView> {
    const { requireVersionBump, ...details } = change;
    await this.db.write(caller, async (tx) => {
      const changed = [
        await updateIfChanged(tx, Owner, { name }, { requireVersionBump }),
        await updateIfChanged(tx, Group, { name }, details),
      ];
      if (changed.includes(true)) GroupUpdated.emit(tx, caller, { owner: name }, change);
    });
    return this.view(name);
  }

  async setMember(
    caller: Caller,
    groupName: string,
    user: string,
    { role, expectedRole }: MemberChange,
  ): Promise<MemberView> {
    const { name } = await atField('user', findOwner(this.db.manager, user, 'user'));
    await this.db.write(caller, async (tx) => {
      await lockMembers(tx, groupName);
      const held = (await tx.findOneBy(Membership, { groupName, userName: name }))?.role ?? null;
      if (expectedRole !== undefined && expectedRole !== held) {
        const standing = held ? `already ${held === 'admin' ? 'an admin' : 'a member'}` : 'not a member';
        throw ShedError.at('user', 'role-differs', `${name} is ${standing} of ${groupName}.`);
      }
      if (role !== 'admin') await keepAnAdmin(tx, groupName, name);
      await putMember(tx, caller, groupName, { name, role });
    });
    return { name, role };
  }

  async removeMember(caller: Caller, groupName: string, user: string): Promise<void> {
    const userName = user.toLowerCase();
    requireMemberRemover(caller, groupName, userName);
    await this.db.write(caller, async (tx) => {
      await lockMembers(tx, groupName);
      await keepAnAdmin(tx, groupName, userName);
      if (await dropMember(tx, caller, groupName, userName)) return;
      throw new ShedError('not-found', `${user} is not a member of ${groupName}.`);
    });
  }

  async view(name: string): Promise<GroupView> {
    const [group] = await this.views([await this.db.manager.findOneByOrFail(Group, { name })]);
    return group as GroupView;
  }

  async list(query: GroupQuery): Promise<Slice<GroupView>> {
    const [groups, total] = await this.db.manager.findAndCount(Group, {
      where: { name: containing(query.q) },
      order: { name: 'ASC' },
      skip: query.offset,
      take: query.limit,
    });
    return new Slice(await this.views(groups), total, query);
  }

  private async views(groups: Group[]): Promise<GroupView[]> {
    const names = In(groups.map((group) => group.name));
    const memberships = await this.db.manager.find(Membership, {
      where: { groupName: names },
      order: { userName: 'ASC' },
    });
    const strict = await this.db.manager.findBy(Owner, { name: names, requireVersionBump: true });
    return groups.map(({ name, description, website, createdAt }) => ({
      name,
      description,
      website,
      requireVersionBump: strict.some((owner) => owner.name === name),
      createdAt: createdAt.toISOString(),
      members: memberships
        .filter((row) => row.groupName === name)
        .map((row) => ({ name: row.userName, role: row.role })),
    }));
  }
}

/** Gives a user a role in a group. The transaction must have called `lockMembers`. */
export async function putMember(
  tx: EntityManager,
  caller: Actor,
  groupName: string,
  { name, role }: MemberView,
): Promise<void> {
  if (await putRow(tx, Membership, { groupName, userName: name }, { role })) {
    MemberSet.emit(tx, caller, { owner: groupName }, { user: name, role });
  }
}

/** Takes a user out of a group, and reports whether they were in it. The transaction must have called `lockMembers`. */
export async function dropMember(tx: EntityManager, caller: Actor, groupName: string, user: string): Promise<boolean> {
  const { affected } = await tx.delete(Membership, { groupName, userName: user });
  if (affected) MemberRemoved.emit(tx, caller, { owner: groupName }, { user });
  return !!affected;
}

/**
 * Returns the refusal of a change that takes an admin's rights from these users. The transaction must have called
 * `lockMembers`, so that the last two admins cannot leave together.
 */
export async function lastAdminRefusal(
  tx: EntityManager,
  groupName: string,
  losing: readonly string[],
  advice?: string,
): Promise<Refusal> {
  const admins = await tx.query<{ name: string; canAct: boolean }[]>(
    `SELECT name, suspended_at IS NULL AND NOT disabled AS "canAct" FROM memberships JOIN users ON name = user_name
     WHERE group_name = $1 AND role = 'admin'`,
    [groupName],
  );
  const left = admins.filter(({ name }) => !losing.includes(name));
  if (left.length === 0) return new ShedError('last-admin', `${groupName} would be left without an admin.`, [], advice);
  if (left.some(({ canAct }) => canAct) || !admins.some(({ canAct }) => canAct)) return undefined;
  return new ShedError('last-admin', `${groupName} would be left with only disabled or suspended admins.`, [], advice);
}

async function keepAnAdmin(tx: EntityManager, groupName: string, losing: string): Promise<void> {
  const refusal = await lastAdminRefusal(tx, groupName, [losing]);
  if (refusal) throw refusal;
}
