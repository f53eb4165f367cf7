import type { EntityManager } from 'typeorm';
import { ShedError } from '../../formats/errors/shed-error.js';
import { insertUnlessTaken } from '../../platform/database/rows.js';
import type { GroupRole } from '../access/caller.js';
import { Membership, Owner } from './owner.entities.js';

export async function claimName(tx: EntityManager, name: string, kind: Owner['kind']): Promise<void> {
  if (await insertUnlessTaken(tx, Owner, { name, kind })) return;
  throw new ShedError('name-taken', `A user or group named "${name}" exists.`);
}

export async function findOwner(db: EntityManager, name: string, kind?: Owner['kind']): Promise<Owner> {
  const owner = await db.findOneBy(Owner, { name: name.toLowerCase() });
  if (owner && owner.kind === (kind ?? owner.kind)) return owner;
  throw new ShedError('not-found', `There is no ${kind ?? 'user or group'} "${name}".`);
}

export async function groupsOf(db: EntityManager, userName: string): Promise<Map<string, GroupRole>> {
  const memberships = await db.findBy(Membership, { userName });
  return new Map(memberships.map(({ groupName, role }) => [groupName, role]));
}
