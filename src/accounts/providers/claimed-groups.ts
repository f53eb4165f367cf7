import { Injectable, Logger, type OnModuleInit } from '@nestjs/common';
import { type EntityManager, In } from 'typeorm';
import { ShedError } from '../../formats/errors/shed-error.js';
import { Settings } from '../../platform/config/settings.js';
import type { ProviderSettings } from '../../platform/config/sign-in.js';
import { Database } from '../../platform/database/database.js';
import type { Actor } from '../../platform/database/events.js';
import { insertUnlessTaken } from '../../platform/database/rows.js';
import { StartUp } from '../../platform/start-up.js';
import { FIRST_ADMIN, GROUP_ROLES, type GroupRole } from '../../registry/access/caller.js';
import { GroupCreated, MemberRemoved, MemberSet } from '../../registry/events.js';
import { dropMember, lastAdminRefusal, putMember } from '../../registry/groups/groups.service.js';
import { Group, Membership, Owner } from '../../registry/owners/owner.entities.js';
import { claimName, lockMembers } from '../../registry/owners/owners.js';
import { ClaimedMembership, MappedGroup } from './providers.entities.js';

/** The operator's rules make these changes, and not the person who signs in. */
const MAPPING: Actor = { kind: 'service', name: FIRST_ADMIN, tokenId: null };

/** Keeps a user's groups in step with what their providers claim, by the operator's rules. */
@Injectable()
export class ClaimedGroups implements OnModuleInit {
  constructor(
    private readonly db: Database,
    private readonly settings: Settings,
    private readonly startUp: StartUp,
  ) {
    // Whatever someone sets by hand is no longer a claim's to take back.
    db.events.on([MemberSet, MemberRemoved], async (tx, events) => {
      for (const { actor, subject, details } of events) {
        if (actor !== MAPPING) await tx.delete(ClaimedMembership, { groupName: subject.owner, userName: details.user });
      }
    });
  }

  /** The task is added this late so that it follows the one that creates the first admin. */
  onModuleInit(): void {
    this.startUp.add(async () => {
      const rules = this.settings.providers.flatMap((provider) =>
        [...new Set(provider.oidc?.GROUPS?.map(({ group }) => group))].map((group) => ({ provider, group })),
      );
      for (const { provider, group } of rules) {
        await this.db
          .write(null, (tx) => reserve(tx, provider, group))
          .catch((error: unknown) => {
            if (!(error instanceof ShedError)) throw error;
            Logger.warn(`The claims of ${provider.label} do not fill ${group}. ${error.message}`);
          });
      }
    });
  }

  /** Gives the user the roles that their identities' last claims stand for, and takes back those that claims gave. */
  async follow(tx: EntityManager, userName: string): Promise<void> {
    const wanted = await this.rolesClaimedFor(tx, userName);
    const earlier = await tx.findBy(ClaimedMembership, { userName });
    const groups = new Set([...wanted.keys(), ...earlier.map(({ groupName }) => groupName)]);
    for (const groupName of [...groups].sort()) await followIn(tx, { groupName, userName }, wanted.get(groupName));
  }

  private async rolesClaimedFor(tx: EntityManager, userName: string): Promise<Map<string, GroupRole | null>> {
    const claims = await tx.query<{ issuer: string; claimed: string[] }[]>(
      'SELECT issuer, claimed FROM identities JOIN identity_claims ON identity_id = id WHERE user_name = $1',
      [userName],
    );
    const rules = claims.flatMap(({ issuer, claimed }) => {
      const provider = this.settings.providers.find((each) => each.issuer === issuer);
      return provider?.oidc?.GROUPS?.filter(({ value }) => claimed.includes(value)) ?? [];
    });
    const mapped = await tx.findBy(MappedGroup, { name: In(rules.map(({ group }) => group)) });
    const rolesIn = (name: string): GroupRole[] => rules.filter(({ group }) => group === name).map(({ role }) => role);
    return new Map(mapped.map(({ name }) => [name, highest(rolesIn(name))]));
  }
}

/** Creates a mapped group before anyone else can take its name. One that exists is used only at the operator's word. */
async function reserve(
  tx: EntityManager,
  { name: provider, label, issuer, oidc }: ProviderSettings,
  name: string,
): Promise<void> {
  await lockMembers(tx, name);
  if (await tx.existsBy(MappedGroup, { name })) return;
  const owner = await tx.findOneBy(Owner, { name });
  if (owner?.kind === 'user') throw new ShedError('name-taken', 'That is the name of a user.');
  if (owner && !oidc?.GROUPS_EXISTING?.includes(name)) {
    const setting = `SHED_OIDC_${provider.toUpperCase().replaceAll('-', '_')}_GROUPS_EXISTING`;
    throw new ShedError(
      'name-taken',
      `Someone has made that group here. If it is the right one, add it to ${setting}.`,
    );
  }
  if (!owner) {
    await claimName(tx, name, 'group');
    await tx.insert(Group, { name, description: `Its members come from ${label}.` });
    await tx.insert(Membership, { groupName: name, userName: FIRST_ADMIN, role: 'admin' });
    GroupCreated.emit(tx, MAPPING, { owner: name }, { source: issuer });
  }
  await tx.insert(MappedGroup, { name });
}

async function followIn(
  tx: EntityManager,
  key: { groupName: string; userName: string },
  claimed: GroupRole | null = null,
): Promise<void> {
  const { groupName, userName } = key;
  await lockMembers(tx, groupName);
  const held = (await tx.findOneBy(Membership, key))?.role ?? null;
  const { roleByHand } = (await tx.findOneBy(ClaimedMembership, key)) ?? { roleByHand: held };
  const role = highest([claimed, roleByHand]);
  if (held === 'admin' && role !== 'admin') {
    const refusal = await lastAdminRefusal(tx, groupName, [userName]);
    // The role is still the claim's, so a later sign-in takes it back once the group has another admin.
    if (refusal) {
      Logger.warn(`${userName} stays an admin, although no claim says so: ${refusal.message}`);
      return;
    }
  }
  if (role === null) await dropMember(tx, MAPPING, groupName, userName);
  else if (role !== held) await putMember(tx, MAPPING, groupName, { name: userName, role });
  if (role === roleByHand) await tx.delete(ClaimedMembership, key);
  else await insertUnlessTaken(tx, ClaimedMembership, { ...key, roleByHand });
}

function highest(roles: (GroupRole | null)[]): GroupRole | null {
  return GROUP_ROLES.find((role) => roles.includes(role)) ?? null;
}
