import type { EntityManager } from 'typeorm';
import { insertUnlessTaken } from '../../platform/database/database.js';
import { ShedError } from '../../platform/errors/shed-error.js';
import { Owner } from './user.entities.js';

export async function claimName(tx: EntityManager, name: string, kind: Owner['kind']): Promise<void> {
  if (await insertUnlessTaken(tx, Owner, { name, kind })) return;
  throw new ShedError('name-taken', `A user or group named "${name}" exists.`);
}

export async function findOwner(db: EntityManager, name: string, kind?: Owner['kind']): Promise<Owner> {
  const owner = await db.findOneBy(Owner, { name: name.toLowerCase() });
  if (owner && owner.kind === (kind ?? owner.kind)) return owner;
  throw new ShedError('not-found', `There is no ${kind ?? 'user or group'} "${name}".`);
}
