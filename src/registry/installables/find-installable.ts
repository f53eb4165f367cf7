import type { EntityManager } from 'typeorm';
import { ShedError } from '../../formats/errors/shed-error.js';
import type { InstallableName } from '../../formats/names.js';
import { parseId } from '../../platform/database/columns.js';
import { selectEntities } from '../../platform/database/entities.js';
import type { Caller } from '../access/caller.js';
import { seesInstallable } from '../access/visibility.js';
import { Installable } from './installable.entities.js';

/** An installable is always loaded with its grants, because the access policy reads them. */
function installables(db: EntityManager, condition: string, ...values: unknown[]): Promise<Installable[]> {
  const grants = `SELECT json_build_object('installableId', installable_id, 'grantee', grantee, 'role', role)
    FROM grants WHERE installable_id = e.id`;
  const sql = (columns: string): string =>
    `SELECT ${columns}, to_json(ARRAY(${grants})) AS grants FROM installables e WHERE ${condition}`;
  return selectEntities(db, Installable, sql, values);
}

/** Returns the installable whatever the caller may see; check visibility before showing it. */
export async function loadInstallable(
  db: EntityManager,
  { owner, name }: InstallableName,
): Promise<Installable | null> {
  return (await installables(db, 'owner = $1 AND name = $2', owner.toLowerCase(), name.toLowerCase()))[0] ?? null;
}

/** Returns null for an installable that does not exist for the caller. The `find` functions throw a 404 instead. */
export async function lookUpInstallable(
  db: EntityManager,
  name: InstallableName,
  caller: Caller | null = null,
): Promise<Installable | null> {
  const installable = await loadInstallable(db, name);
  return installable && seesInstallable(caller, installable) ? installable : null;
}

/** Returns the wanted installables that exist for the caller, in no order. */
export async function lookUpInstallables(
  db: EntityManager,
  wanted: readonly InstallableName[],
  caller: Caller | null = null,
): Promise<Installable[]> {
  if (wanted.length === 0) return [];
  const [owners, names] = (['owner', 'name'] as const).map((part) => wanted.map((each) => each[part].toLowerCase()));
  const found = await installables(
    db,
    '(owner, name) IN (SELECT * FROM unnest($1::text[], $2::text[]))',
    owners,
    names,
  );
  return found.filter((installable) => seesInstallable(caller, installable));
}

export async function findInstallable(
  db: EntityManager,
  name: InstallableName,
  caller: Caller | null = null,
): Promise<Installable> {
  const installable = await lookUpInstallable(db, name, caller);
  if (!installable) throw new ShedError('not-found', `There is no installable ${name.owner}/${name.name}.`);
  return installable;
}

export async function findInstallableById(
  db: EntityManager,
  id: string,
  caller: Caller | null = null,
): Promise<Installable> {
  const [installable] = await installables(db, 'id = $1', parseId(id));
  if (installable && seesInstallable(caller, installable)) return installable;
  throw new ShedError('not-found', `There is no installable with the id "${id}".`);
}

/**
 * Takes the installable's lock, and returns the installable as it is now. Every write to its record, revisions or
 * grants starts here, so those writes happen one at a time.
 */
export async function lockInstallable(tx: EntityManager, { id }: { id: number }): Promise<Installable> {
  await tx.query('SELECT 1 FROM installables WHERE id = $1 FOR NO KEY UPDATE', [id]);
  return stillThere((await installables(tx, 'id = $1', id))[0]);
}

/** Keeps an installable from being deleted, for a write that refers to it without taking its lock. */
export async function keepInstallable(tx: EntityManager, { id }: { id: number }): Promise<void> {
  stillThere((await tx.query<object[]>('SELECT 1 FROM installables WHERE id = $1 FOR KEY SHARE', [id]))[0]);
}

/** An installable that a request has found may be deleted before the request is done. */
export function stillThere<Row>(row: Row | null | undefined): Row {
  if (row) return row;
  throw new ShedError('not-found', 'The installable has just been deleted.', [], 'Create it again, if you need it.');
}
