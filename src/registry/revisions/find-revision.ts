import type { EntityManager } from 'typeorm';
import { formatName, LATEST, type RevisionName } from '../../formats/names.js';
import { ShedError } from '../../platform/errors/shed-error.js';
import { seesPrivate } from '../auth/access-policy.js';
import type { Caller } from '../auth/caller.js';
import { findInstallable, lockInstallable } from '../installables/find-installable.js';
import type { Installable } from '../installables/installable.entities.js';
import { Revision } from './revision.entities.js';

const CHANGESET_ID = /^[0-9a-f]{12,40}$/i;

/**
 * The revision that `selector` names for this caller: `latest`, a version, or else a changeset id.
 * To a caller without access, a private revision does not exist.
 */
export async function lookUpRevision(
  db: EntityManager,
  caller: Caller | null,
  installable: Installable,
  selector: string,
): Promise<Revision | null> {
  const where = selector === LATEST ? { id: installable.latestId ?? 0 } : { version: selector };
  let revision = await db.findOneBy(Revision, { installableId: installable.id, ...where });
  if (revision?.publishedAt === null && !seesPrivate(caller, installable)) revision = null;
  if (!revision && CHANGESET_ID.test(selector)) revision = await byChangeset(db, installable, selector.toLowerCase());
  return revision && Object.assign(revision, { installable });
}

export async function findRevision(
  db: EntityManager,
  caller: Caller | null,
  installable: Installable,
  selector: string,
): Promise<Revision> {
  const revision = await lookUpRevision(db, caller, installable, selector);
  if (!revision) throw new ShedError('not-found', describeAbsence(installable, selector));
  return revision;
}

export async function findNamedRevision(
  db: EntityManager,
  caller: Caller | null,
  name: RevisionName,
): Promise<Revision> {
  return findRevision(db, caller, await findInstallable(db, name), name.version);
}

/** Takes its installable's lock, and returns the revision as it is now. */
export async function lockRevision(tx: EntityManager, target: Revision): Promise<Revision> {
  const installable = await lockInstallable(tx, target.installable);
  const revision = await tx.findOneBy(Revision, { id: target.id });
  if (!revision) throw new ShedError('not-found', describeAbsence(installable, target.version));
  return Object.assign(revision, { installable });
}

export function describeAbsence(installable: Installable, selector: string): string {
  if (selector !== LATEST) return `${formatName(installable)} has no revision "${selector}".`;
  return `${formatName(installable)} has no public revision${installable.tipId === null ? '' : ' that is not withdrawn'}.`;
}

/** With their installables and the grants on those, in no order. */
export function loadRevisions(db: EntityManager, ids: readonly number[]): Promise<Revision[]> {
  return db
    .createQueryBuilder(Revision, 'revision')
    .innerJoinAndSelect('revision.installable', 'installable')
    .leftJoinAndSelect('installable.grants', 'grant')
    .where('revision.id = ANY(:ids)', { ids })
    .getMany();
}

/** In the order in which they replace each other. */
export function replacementsOf(db: EntityManager, { id }: Revision): Promise<{ id: number }[]> {
  return db.query(
    `WITH RECURSIVE path (id, step) AS (
       SELECT $1::int, 0 UNION ALL SELECT replacement_id, step + 1 FROM path JOIN revisions USING (id)
     )
     SELECT id FROM path WHERE step > 0 AND id IS NOT NULL ORDER BY step`,
    [id],
  );
}

export function nameOf({ installable: { owner, name }, version }: Revision): RevisionName {
  return { owner, name, version };
}

export function labelOf(revision: Revision): string {
  return formatName(nameOf(revision));
}

/** Stands before everything that gives out a revision's bytes. */
export function refuseQuarantined(revision: Revision): Revision {
  if (revision.quarantineReason === null) return revision;
  throw new ShedError('quarantined', `${labelOf(revision)} is quarantined: ${revision.quarantineReason}`);
}

function byChangeset(db: EntityManager, { id }: Installable, prefix: string): Promise<Revision | null> {
  return db
    .createQueryBuilder(Revision, 'revision')
    .innerJoin('changesets', 'changeset', 'changeset.revision_id = revision.id')
    .where('changeset.installable_id = :id AND starts_with(changeset.node, :prefix)', { id, prefix })
    .getOne();
}
