import type { EntityManager } from 'typeorm';
import { formatName, LATEST, type RevisionName } from '../../formats/names.js';
import { ShedError } from '../../platform/errors/shed-error.js';
import { seesPrivate } from '../auth/access-policy.js';
import type { Caller } from '../auth/caller.js';
import { findInstallable, lockInstallable } from '../installables/find-installable.js';
import type { Installable } from '../installables/installable.entities.js';
import { Revision } from './revision.entities.js';

const CHANGESET_ID = /^[0-9a-f]{12,40}$/i;

/** A revision as someone asks for it: by `latest`, by its version, or else by its changeset id. */
export interface WantedRevision {
  installable: Installable;
  selector: string;
}

/** In the order asked, with one query. To a caller without access, a private revision does not exist. */
export async function lookUpRevisions(
  db: EntityManager,
  caller: Caller | null,
  wanted: readonly WantedRevision[],
): Promise<(Revision | null)[]> {
  if (wanted.length === 0) return [];
  const asked = wanted.map(({ installable, selector }, place) => ({
    place,
    installable: installable.id,
    latest: selector === LATEST ? installable.latestId : null,
    version: selector,
    prefix: CHANGESET_ID.test(selector) ? selector.toLowerCase() : null,
    private: seesPrivate(caller, installable),
  }));
  const { entities, raw } = await db
    .createQueryBuilder(Revision, 'revision')
    .addSelect('found.place', 'place')
    .innerJoin(
      `(SELECT place, coalesce(latest,
          (SELECT id FROM revisions r WHERE installable_id = installable AND r.version = asked.version
           AND (private OR published_at IS NOT NULL)),
          (SELECT min(revision_id) FROM changesets WHERE installable_id = installable AND starts_with(node, prefix))
        ) AS id
        FROM json_to_recordset(:asked)
          asked (place int, installable int, latest int, version text, prefix text, private boolean))`,
      'found',
      'found.id = revision.id',
      { asked: JSON.stringify(asked) },
    )
    .getRawAndEntities<{ place: number; revision_id: number }>();
  const byId = new Map(entities.map((revision) => [revision.id, revision]));
  const byPlace = new Map(raw.map((row) => [row.place, byId.get(row.revision_id)]));
  return wanted.map(({ installable }, place) => {
    const revision = byPlace.get(place);
    return revision ? Object.assign(revision, { installable }) : null;
  });
}

export async function findRevision(
  db: EntityManager,
  caller: Caller | null,
  installable: Installable,
  selector: string,
): Promise<Revision> {
  const [revision] = await lookUpRevisions(db, caller, [{ installable, selector }]);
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
  // The row too, because releasing a member rewrites a private suite without the suite's lock.
  const revision = await tx.findOne(Revision, { where: { id: target.id }, lock: { mode: 'for_no_key_update' } });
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
