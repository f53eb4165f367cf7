/** `shed publish` makes a group of an owner that does not exist. A name is taken for good, so a slip is refused first. */
import type { EntityManager } from 'typeorm';
import { ShedError } from '../../formats/errors/shed-error.js';
import type { Caller } from '../../registry/access/caller.js';
import { allows } from '../../registry/access/policy.js';
import { APPROVED } from '../../registry/access/visibility.js';

/** Throws unless the caller could create that group, and seems to mean it. */
export async function checkNewOwner(
  db: EntityManager,
  caller: Caller | null,
  owner: string,
  isMeant: boolean,
): Promise<void> {
  const letters = lettersOf(owner);
  const similar = caller
    ? ownersOf(caller).find((each) => lettersOf(each) === letters)
    : await publisherWith(db, letters);
  const absence = `There is no user or group "${owner}"${similar === undefined ? '' : `, but there is "${similar}"`}.`;
  if (caller && !allows(caller, 'self.manage', {})) {
    throw new ShedError('unknown-owner', `${absence} This token cannot create a group.`);
  }
  if (similar !== undefined && !isMeant) throw new ShedError('mistyped-owner', absence);
}

function lettersOf(name: string): string {
  return name.replace(/[._-]/g, '');
}

function ownersOf({ name, groups, group, installables }: Caller): string[] {
  const covered = (installables ?? []).map((pattern) => pattern.split('/')[0] ?? '');
  return [group ?? [], name, [...groups.keys()], covered].flat();
}

/** Nobody knows whose pull request it is, so any owner may be meant. Only those that lists show anyway are named. */
async function publisherWith(db: EntityManager, letters: string): Promise<string | undefined> {
  const [found] = await db.query<{ name: string }[]>(
    `SELECT name FROM owners WHERE translate(name, '._-', '') = $1
     AND EXISTS (SELECT FROM installables i WHERE i.owner = owners.name AND ${APPROVED.sql('i')}) ORDER BY name LIMIT 1`,
    [letters],
  );
  return found?.name;
}
