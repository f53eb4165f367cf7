import type { EntityManager } from 'typeorm';
import { ShedError } from '../../formats/errors/shed-error.js';
import { asChangesetId, formatName, type InstallableName, LATEST, type RevisionName } from '../../formats/names.js';
import { selectEntities } from '../../platform/database/entities.js';
import { unseen } from '../../platform/database/sql.js';
import type { Caller } from '../access/caller.js';
import { PUBLIC, QUARANTINED, seesPrivate } from '../access/visibility.js';
import { findInstallable, lockInstallable } from '../installables/find-installable.js';
import type { Installable } from '../installables/installable.entities.js';
import { Revision } from './revision.entities.js';

/** A selector is `latest`, a version or a changeset id. Where it could be a version or an id, the version wins. */
export interface WantedRevision {
  installable: Installable;
  selector: string;
}

/** Returns SQL for the `place` of each asked row and the `id` that it means. `asked` is bound to `asAsked`'s JSON. */
export function foundIds(asked: string): string {
  return `SELECT place, coalesce(asked.latest,
      (SELECT id FROM revisions r WHERE installable_id = asked.installable AND r.version = asked.version
       AND (asked.private OR ${PUBLIC.sql('r')})),
      (SELECT coalesce(revision_id,
         -- Imported history has changesets without a revision. A pin to one means the next that has one.
         (SELECT revision_id FROM changesets later WHERE later.installable_id = pinned.installable_id
          AND later.number > pinned.number AND revision_id IS NOT NULL ORDER BY number LIMIT 1))
       FROM changesets pinned WHERE installable_id = asked.installable
       AND node >= asked.prefix AND node < asked.prefix || 'g' LIMIT 1)) AS id
    FROM json_to_recordset(${asked}) asked (place int, installable int, latest int, version text, prefix text, private boolean)`;
}

export function asAsked(caller: Caller | null, wanted: readonly WantedRevision[]): string {
  const installables = new Set(wanted.map(({ installable }) => installable));
  const open = new Set([...installables].filter((installable) => seesPrivate(caller, installable)));
  const rows = wanted.map(({ installable, selector }, place) => ({
    place,
    installable: installable.id,
    latest: selector === LATEST ? installable.latestId : null,
    version: selector,
    prefix: asChangesetId(selector),
    private: open.has(installable),
  }));
  return JSON.stringify(rows);
}

/** Returns the revisions in the order asked, with one query. One that is absent or hidden from the caller is null. */
export async function lookUpRevisions(
  db: EntityManager,
  caller: Caller | null,
  wanted: readonly WantedRevision[],
): Promise<(Revision | null)[]> {
  if (wanted.length === 0) return [];
  const sql = (columns: string): string =>
    `SELECT ${columns} FROM (${foundIds('$1')}) found LEFT JOIN revisions e USING (id) ORDER BY place`;
  const found = await selectEntities(db, Revision, sql, [asAsked(caller, wanted)]);
  // Two selectors for one revision get the same object.
  const byId = new Map(found.map((revision) => [revision.id, revision]));
  return wanted.map(({ installable }, place) => {
    const revision = byId.get(found[place]?.id ?? 0);
    return revision ? Object.assign(revision, { installable }) : null;
  });
}

/** Does what `lookUpRevisions` does, but returns only the ids, for code that asks for thousands. */
export async function lookUpRevisionIds(
  db: EntityManager,
  caller: Caller | null,
  wanted: readonly WantedRevision[],
): Promise<(number | null)[]> {
  if (wanted.length === 0) return [];
  const [{ ids }] = await db.query<[{ ids: (number | null)[] }]>(
    `SELECT json_agg(id ORDER BY place) AS ids FROM (${foundIds('$1')}) found`,
    [asAsked(caller, wanted)],
  );
  return ids;
}

export async function findRevision(
  db: EntityManager,
  caller: Caller | null,
  installable: Installable,
  selector: string,
): Promise<Revision> {
  const [revision] = await lookUpRevisions(db, caller, [{ installable, selector }]);
  if (revision) return revision;
  throw absenceOf({ installable, selector });
}

export function absenceOf({ installable, selector }: WantedRevision): ShedError {
  const advice = 'Check the spelling. A private revision is shown only to its maintainers, once they are signed in.';
  return new ShedError('not-found', describeAbsence(installable, selector), [], advice);
}

export async function findNamedRevision(
  db: EntityManager,
  caller: Caller | null,
  name: RevisionName,
): Promise<Revision> {
  return findRevision(db, caller, await findInstallable(db, name, caller), name.version);
}

/** Takes the lock of the revision's installable, and returns the revision as it is now. */
export async function lockRevision(tx: EntityManager, target: Revision): Promise<Revision> {
  const installable = await lockInstallable(tx, target.installable);
  // The row is locked too, because releasing a member rewrites a private suite without the suite's lock.
  const revision = await tx.findOne(Revision, { where: { id: target.id }, lock: { mode: 'for_no_key_update' } });
  if (!revision) throw new ShedError('not-found', describeAbsence(installable, target.version));
  return Object.assign(revision, { installable });
}

export function describeAbsence(installable: Installable, selector: string): string {
  if (selector !== LATEST) return `${formatName(installable)} has no revision "${selector}".`;
  return `${formatName(installable)} has no public revision${installable.tipId === null ? '' : ' that is not withdrawn'}.`;
}

/** Returns revisions in no order, with their installables and grants. Check visibility before showing them. */
export async function loadRevisions(db: EntityManager, ids: readonly number[]): Promise<Revision[]> {
  if (ids.length === 0) return [];
  return db
    .createQueryBuilder(Revision, 'revision')
    .innerJoinAndSelect('revision.installable', 'installable')
    .leftJoinAndSelect('installable.grants', 'grant')
    .where(`revision.id = ANY(${unseen('(:ids)', 'int[]')})`, { ids })
    .getMany();
}

/** Returns the revision's replacement, the replacement of that, and so on. */
export function replacementsOf(db: EntityManager, { id }: Revision): Promise<{ id: number }[]> {
  return db.query(
    `WITH RECURSIVE path (id, step) AS (
       SELECT $1::int, 0 UNION ALL SELECT replacement_id, step + 1 FROM path JOIN revisions USING (id)
     )
     SELECT id FROM path WHERE step > 0 AND id IS NOT NULL ORDER BY step`,
    [id],
  );
}

type Named = Pick<Revision, 'version'> & { installable: InstallableName };
type Quarantinable = Named & Pick<Revision, 'quarantineReason'>;

export function nameOf({ installable: { owner, name }, version }: Named): RevisionName {
  return { owner, name, version };
}

export function labelOf(revision: Named): string {
  return formatName(nameOf(revision));
}

/** Throws if the revision is quarantined. Everything that gives out a revision's bytes calls this first. */
export function refuseQuarantined<Given extends Quarantinable>(revision: Given): Given {
  const refusal = quarantineOf(revision);
  if (refusal) throw refusal;
  return revision;
}

export function quarantineOf(revision: Quarantinable): ShedError | undefined {
  if (!QUARANTINED.has(revision)) return undefined;
  return new ShedError(
    'quarantined',
    `${labelOf(revision)} is quarantined: ${String(revision.quarantineReason).replace(/(?<![.!?])$/, '.')}`,
  );
}
