/** Answers for a whole lock in three queries. Most pins are fine, so nothing is read of those but their ids. */
import type { EntityManager } from 'typeorm';
import { asChangesetId, formatName, type InstallableName, LATEST } from '../../formats/names.js';
import { type Guarded, seesPrivate } from '../../registry/auth/access-policy.js';
import type { Caller } from '../../registry/auth/caller.js';
import { ASKED_REVISION_ID } from '../../registry/revisions/find-revision.js';
import { compareRevisions } from '../../registry/revisions/latest.js';
import type { Revision } from '../../registry/revisions/revision.entities.js';
import { type LockCheck, PIN_STATES, type PinReport } from './locks.schemas.js';

interface Pin extends InstallableName {
  pin: string;
  selector: string;
}

type Subject = Guarded & Pick<PinReport, 'deprecationReason' | 'successor'> & { id: number; latestId: number | null };

type Standing = Pick<Revision, 'id' | 'version' | 'baseVersion' | 'rebuild' | 'publishedAt'> &
  Pick<PinReport, 'changeset' | 'yankReason' | 'quarantineReason' | 'upgradePath'>;

/** An installable's pins, and the revision that each gives. */
interface Group {
  subject?: Subject;
  pins: (Pin & { id?: number | null })[];
}

export async function checkLock(
  db: EntityManager,
  caller: Caller | null,
  given: readonly string[],
): Promise<LockCheck> {
  const pins = [...new Set(given)].map(readPin);
  const groups = new Map<string, Group>();
  for (const pin of pins) {
    const key = formatName(pin);
    if (!groups.get(key)?.pins.push(pin)) groups.set(key, { pins: [pin] });
  }
  for (const subject of await loadSubjects(db, caller, [...groups.keys()])) {
    (groups.get(formatName(subject)) as Group).subject = subject;
  }
  await findIds(db, caller, [...groups.values()]);
  const standings = await loadStandings(db, [...groups.values()]);
  return { checked: pins.length, items: [...groups.values()].flatMap((group) => reportOn(group, standings)) };
}

function readPin(pin: string): Pin {
  const [slash, at] = [pin.indexOf('/'), pin.indexOf('@')];
  const [owner, name] = [pin.slice(0, slash).toLowerCase(), pin.slice(slash + 1, at).toLowerCase()];
  return { pin, owner, name, selector: pin.slice(at + 1) };
}

function loadSubjects(db: EntityManager, caller: Caller | null, names: readonly string[]): Promise<Subject[]> {
  return db.query(
    `SELECT i.id, owner, name, controller, latest_id AS "latestId", deprecation_reason AS "deprecationReason",
       (SELECT json_build_object('owner', owner, 'name', name) FROM installables WHERE id = i.successor_id) AS successor,
       (SELECT coalesce(json_agg(grants), '[]') FROM grants WHERE $2 AND installable_id = i.id) AS grants
     FROM unnest($1::text[]) AS wanted JOIN installables i
       ON (owner, name) = (split_part(wanted, '/', 1), split_part(wanted, '/', 2))`,
    [names, caller !== null],
  );
}

async function findIds(db: EntityManager, caller: Caller | null, groups: readonly Group[]): Promise<void> {
  const asked = groups.flatMap(({ subject, pins }) => {
    if (!subject) return [];
    const mayBePrivate = seesPrivate(caller, subject);
    return pins.map((pin) => ({ pin, subject, mayBePrivate }));
  });
  const [{ ids }] = await db.query<[{ ids: (number | null)[] | null }]>(
    `SELECT json_agg(${ASKED_REVISION_ID} ORDER BY place) AS ids
     FROM unnest($1::int[], $2::int[], $3::text[], $4::text[], $5::boolean[])
       WITH ORDINALITY AS asked (installable, latest, version, prefix, private, place)`,
    [
      asked.map(({ subject }) => subject.id),
      asked.map(({ pin, subject }) => (pin.selector === LATEST ? subject.latestId : null)),
      asked.map(({ pin }) => pin.selector),
      asked.map(({ pin }) => asChangesetId(pin.selector)),
      asked.map(({ mayBePrivate }) => mayBePrivate),
    ],
  );
  for (const [index, { pin }] of asked.entries()) pin.id = ids?.[index];
}

/** Of the pins that are withdrawn or replaced or whose installable is in question, and of their installables' latest. */
async function loadStandings(db: EntityManager, groups: readonly Group[]): Promise<Map<number, Standing>> {
  const idsIn = (some: readonly Group[]): number[] => some.flatMap(({ pins }) => pins.flatMap(({ id }) => id ?? []));
  const inQuestion = groups.filter(
    ({ subject, pins }) =>
      subject?.deprecationReason !== null ||
      pins.some(({ id }) => !id) ||
      !pins.some(({ id }) => id === subject.latestId),
  );
  const rows = await db.query<Standing[]>(
    `WITH flagged AS (
       SELECT id, installable_id FROM revisions
       WHERE id = ANY($1) AND num_nonnulls(yank_reason, quarantine_reason, replacement_id) > 0
     )
     SELECT id, version, base_version AS "baseVersion", rebuild, published_at AS "publishedAt",
       yank_reason AS "yankReason", quarantine_reason AS "quarantineReason",
       (SELECT left(node, 12) FROM changesets WHERE revision_id = r.id) AS changeset,
       CASE WHEN replacement_id IS NULL THEN '[]' ELSE (
         WITH RECURSIVE path (id, step) AS (
           SELECT r.replacement_id, 1 UNION ALL SELECT next.replacement_id, step + 1 FROM path JOIN revisions next USING (id)
         )
         SELECT json_agg(json_build_object('owner', owner, 'name', name, 'version', next.version,
           'changeset', left(node, 12)) ORDER BY step)
         FROM path JOIN revisions next USING (id) JOIN installables i ON i.id = next.installable_id
           JOIN changesets ON revision_id = next.id
       ) END AS "upgradePath"
     FROM revisions r WHERE id = ANY($2::int[] || ARRAY(
       SELECT unnest(ARRAY[flagged.id, latest_id]) FROM flagged JOIN installables i ON i.id = installable_id))`,
    [idsIn(groups), [...idsIn(inQuestion), ...inQuestion.flatMap(({ subject }) => subject?.latestId ?? [])]],
  );
  return new Map(rows.map((row) => [row.id, row]));
}

function reportOn({ subject, pins }: Group, standings: ReadonlyMap<number, Standing>): PinReport[] {
  const latest = standings.get(subject?.latestId ?? 0);
  const highest = pins
    .flatMap(({ id }) => standings.get(id ?? 0) ?? [])
    .reduce<Standing | undefined>((best, each) => (best && compareRevisions(best, each) >= 0 ? best : each), undefined);
  const { deprecationReason = null, successor = null } = subject ?? {};
  const speaker = pins.find(({ id }) => id === highest?.id) ?? pins[0];

  return pins.flatMap((each) => {
    const { pin, owner, name, id } = each;
    const own = standings.get(id ?? 0);
    if (id && !own) return [];
    const {
      version = null,
      changeset = null,
      yankReason = null,
      quarantineReason = null,
      upgradePath = [],
    } = own ?? {};
    const holds = {
      missing: !own,
      quarantined: quarantineReason !== null,
      yanked: yankReason !== null,
      replaced: upgradePath.length > 0,
      deprecated: each === speaker && deprecationReason !== null,
      outdated: each === speaker && own && latest && compareRevisions(own, latest) < 0,
    };
    const states = PIN_STATES.filter((state) => holds[state]);
    if (states.length === 0) return [];
    const target = latest ? { owner, name, version: latest.version, changeset: latest.changeset } : null;
    const reasons = { yankReason, quarantineReason, deprecationReason };
    return { pin, owner, name, version, changeset, states, latest: target, upgradePath, ...reasons, successor };
  });
}
