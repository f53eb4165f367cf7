import type { EntityManager } from 'typeorm';
import { asChangesetId, formatName, LATEST, type RevisionName } from '../../formats/names.js';
import { ShedError } from '../../platform/errors/shed-error.js';
import { seesPrivate } from '../auth/access-policy.js';
import type { Caller } from '../auth/caller.js';
import { findInstallable, lockInstallable } from '../installables/find-installable.js';
import type { Installable } from '../installables/installable.entities.js';
import { Revision } from './revision.entities.js';

/** A revision as someone asks for it: by `latest`, by its version, or else by its changeset id. */
export interface WantedRevision {
  installable: Installable;
  selector: string;
}

/** SQL for the id that a row `asked` (installable, latest, version, prefix, private) means, or null. */
export const ASKED_REVISION_ID = `coalesce(asked.latest,
  (SELECT id FROM revisions r WHERE installable_id = asked.installable AND r.version = asked.version
   AND (asked.private OR published_at IS NOT NULL)),
  (SELECT coalesce(revision_id,
     -- Imported history has changesets without a revision. A pin to one means the next that has one.
     (SELECT revision_id FROM changesets later WHERE later.installable_id = pinned.installable_id
      AND later.number > pinned.number AND revision_id IS NOT NULL ORDER BY number LIMIT 1))
   FROM changesets pinned WHERE installable_id = asked.installable
   AND node >= asked.prefix AND node < asked.prefix || 'g' LIMIT 1))`;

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
    prefix: asChangesetId(selector),
    private: seesPrivate(caller, installable),
  }));
  const { entities, raw } = await db
    .createQueryBuilder(Revision, 'revision')
    .addSelect('found.place', 'place')
    .innerJoin(
      `(SELECT place, ${ASKED_REVISION_ID} AS id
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
  return findRevision(db, caller, await findInstallable(db, name, caller), name.version);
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
  const refusal = quarantineOf(revision);
  if (refusal) throw refusal;
  return revision;
}

export function quarantineOf(revision: Revision): ShedError | undefined {
  if (revision.quarantineReason === null) return undefined;
  return new ShedError(
    'quarantined',
    `${labelOf(revision)} is quarantined: ${revision.quarantineReason.replace(/(?<![.!?])$/, '.')}`,
  );
}
