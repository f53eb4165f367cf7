import { type EntityManager, In } from 'typeorm';
import { atField, ShedError } from '../../formats/errors/shed-error.js';
import { takeTurn } from '../../platform/database/database.js';
import { insertUnlessTaken } from '../../platform/database/rows.js';
import type { Caller } from '../access/caller.js';
import { Membership, Owner, User } from './owner.entities.js';

export async function claimName(tx: EntityManager, name: string, kind: Owner['kind']): Promise<void> {
  if (await insertUnlessTaken(tx, Owner, { name, kind })) return;
  throw ShedError.at('name', 'name-taken', `A user or group named "${name}" exists.`);
}

export async function findOwner(db: EntityManager, name: string, kind?: Owner['kind']): Promise<Owner> {
  const owner = await db.findOneBy(Owner, { name: name.toLowerCase() });
  if (owner && owner.kind === (kind ?? owner.kind)) return owner;
  throw new ShedError('not-found', `There is no ${kind ?? 'user or group'} "${name}".`);
}

/** Returns the owner that control is to be handed to. Someone must be able to sign in and use it. */
export async function findHeir(db: EntityManager, name: string): Promise<Owner> {
  const heir = await atField('controller', findOwner(db, name));
  const admins = await adminsOf(db, heir);
  if (admins.length === 0 || admins.some(({ disabled }) => !disabled)) return heir;
  const who = heir.kind === 'user' ? `The account ${heir.name}` : `Every admin of ${heir.name}`;
  const advice = 'Name someone else, or have a site admin enable the account first.';
  throw ShedError.at('controller', 'account-disabled', `${who} is disabled.`, advice);
}

/** Returns a group's admins, or the user. A name that an import has reserved has none. */
async function adminsOf(db: EntityManager, { name, kind }: Pick<Owner, 'name' | 'kind'>): Promise<User[]> {
  if (kind === 'user') return db.findBy(User, { name });
  const admins = await db.findBy(Membership, { groupName: name, role: 'admin' });
  return db.findBy(User, { name: In(admins.map(({ userName }) => userName)) });
}

/** Makes the writes that change a group's members, or rely on who they are, take turns. */
export function lockMembers(tx: EntityManager, group: string): Promise<void> {
  return takeTurn(tx, `members of ${group}`);
}

/** Locks a user's row, so that the writes that change how they sign in take turns. */
export function lockUser(tx: EntityManager, name: string): Promise<User> {
  return tx.findOneOrFail(User, { where: { name }, lock: { mode: 'for_no_key_update' } });
}

/** Ends all sessions of a user and the tokens that end with them, and returns the user as they are then. */
export async function endSessions(tx: EntityManager, name: string): Promise<User> {
  await tx.increment(User, { name }, 'sessionEpoch', 1);
  return tx.findOneByOrFail(User, { name });
}

export async function groupsOf(db: EntityManager, userName: string): Promise<Pick<Caller, 'groups' | 'suspendedIn'>> {
  const all = await db.findBy(Membership, { userName });
  return {
    groups: new Map(all.filter((row) => !row.suspendedAt).map(({ groupName, role }) => [groupName, role])),
    suspendedIn: all.filter((row) => row.suspendedAt).map(({ groupName }) => groupName),
  };
}
