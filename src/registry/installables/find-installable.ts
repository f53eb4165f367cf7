import type { EntityManager, SelectQueryBuilder } from 'typeorm';
import type { InstallableName } from '../../formats/names.js';
import { parseId } from '../../platform/database/columns.js';
import { ShedError } from '../../platform/errors/shed-error.js';
import { seesPrivate } from '../auth/access-policy.js';
import type { Caller } from '../auth/caller.js';
import { Installable } from './installable.entities.js';

/** Always with the grants, which the access policy reads. */
function installables(db: EntityManager): SelectQueryBuilder<Installable> {
  return db.createQueryBuilder(Installable, 'installable').leftJoinAndSelect('installable.grants', 'grant');
}

/** One that is under review exists only for those who see its private revisions. */
function visibleTo(viewer: Caller | null, installable: Installable | null): installable is Installable {
  return !!installable && (installable.review === null || seesPrivate(viewer, installable));
}

/** Whoever asks. For what has just made it, or checks access itself. */
export function loadInstallable(db: EntityManager, { owner, name }: InstallableName): Promise<Installable | null> {
  return installables(db).where({ owner: owner.toLowerCase(), name: name.toLowerCase() }).getOne();
}

export async function lookUpInstallable(
  db: EntityManager,
  name: InstallableName,
  viewer: Caller | null = null,
): Promise<Installable | null> {
  const installable = await loadInstallable(db, name);
  return visibleTo(viewer, installable) ? installable : null;
}

/** Those that exist, in no order. */
export async function lookUpInstallables(
  db: EntityManager,
  wanted: readonly InstallableName[],
  viewer: Caller | null = null,
): Promise<Installable[]> {
  if (wanted.length === 0) return [];
  const [owners, names] = (['owner', 'name'] as const).map((part) => wanted.map((each) => each[part].toLowerCase()));
  const pairs = 'SELECT * FROM unnest(CAST(:owners AS text[]), CAST(:names AS text[]))';
  const found = installables(db).where(`(installable.owner, installable.name) IN (${pairs})`, { owners, names });
  return (await found.getMany()).filter((installable) => visibleTo(viewer, installable));
}

export async function findInstallable(
  db: EntityManager,
  name: InstallableName,
  viewer: Caller | null = null,
): Promise<Installable> {
  const installable = await lookUpInstallable(db, name, viewer);
  if (!installable) throw new ShedError('not-found', `There is no installable ${name.owner}/${name.name}.`);
  return installable;
}

export async function findInstallableById(
  db: EntityManager,
  id: string,
  viewer: Caller | null = null,
): Promise<Installable> {
  const installable = await installables(db)
    .where({ id: parseId(id) })
    .getOne();
  if (!visibleTo(viewer, installable)) throw new ShedError('not-found', `There is no installable with the id "${id}".`);
  return installable;
}

/** Every change to an installable's revisions or grants starts here, so they happen one at a time. Returns it fresh. */
export async function lockInstallable(tx: EntityManager, { id }: { id: number }): Promise<Installable> {
  await tx.query('SELECT 1 FROM installables WHERE id = $1 FOR NO KEY UPDATE', [id]);
  return installables(tx).where({ id }).getOneOrFail();
}
