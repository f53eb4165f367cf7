/** Answers for a whole lock in three queries. Most pins are fine, and as little as possible is read of those. */
import type { EntityManager } from 'typeorm';
import { asChangesetId, formatName, LATEST } from '../../formats/names.js';
import { type Guarded, seesPrivate } from '../../registry/auth/access-policy.js';
import type { Caller } from '../../registry/auth/caller.js';
import { ASKED_REVISION_ID } from '../../registry/revisions/find-revision.js';
import { compareRevisions } from '../../registry/revisions/latest.js';
import type { Revision } from '../../registry/revisions/revision.entities.js';
import { type LockCheck, PIN_STATES, type PinReport } from './locks.schemas.js';

interface Pin {
  pin: string;
  selector: string;
  /** Of the revision that it gives. */
  id: number | null;
}

interface Subject extends Guarded, Pick<PinReport, 'deprecationReason' | 'successor'> {
  id: number;
  latestId: number | null;
  /** ` CHANGESET:REVISION_ID` for each revision. Null if it has an unusual one. */
  plainHistory: string | null;
}

/** An installable's pins. */
interface Group {
  name: string;
  subject?: Subject;
  pins: Pin[];
}

type Standing = Pick<Revision, 'id' | 'version' | 'baseVersion' | 'rebuild' | 'publishedAt'> &
  Pick<PinReport, 'changeset' | 'yankReason' | 'quarantineReason' | 'upgradePath'>;

/** Withdrawn, replaced, or with a version that would win over a changeset id. An index has exactly this condition. */
const UNUSUAL = `num_nonnulls(yank_reason, quarantine_reason, replacement_id) > 0 OR version ~* '^[0-9a-f]{12}$'`;

export async function checkLock(
  db: EntityManager,
  caller: Caller | null,
  given: readonly string[],
): Promise<LockCheck> {
  const distinct = new Set(given);
  const byName = new Map<string, Group>();
  for (const text of distinct) {
    const at = text.indexOf('@');
    const [name, pin] = [text.slice(0, at).toLowerCase(), { pin: text, selector: text.slice(at + 1), id: null }];
    if (!byName.get(name)?.pins.push(pin)) byName.set(name, { name, pins: [pin] });
  }
  for (const subject of await loadSubjects(db, caller, [...byName.keys()])) {
    (byName.get(formatName(subject)) as Group).subject = subject;
  }
  const groups = [...byName.values()];
  await findIds(db, caller, groups);
  const inQuestion = groups.filter((group) => !isPlainlyFine(group));
  const standings = await loadStandings(db, inQuestion);
  return { checked: distinct.size, items: inQuestion.flatMap((group) => reportOn(group, standings)) };
}

function loadSubjects(db: EntityManager, caller: Caller | null, names: readonly string[]): Promise<Subject[]> {
  return db.query(
    `SELECT i.id, owner, name, controller, latest_id AS "latestId", deprecation_reason AS "deprecationReason",
       (SELECT json_build_object('owner', owner, 'name', name) FROM installables WHERE id = i.successor_id) AS successor,
       (SELECT coalesce(json_agg(grants), '[]') FROM grants WHERE $2 AND installable_id = i.id) AS grants,
       CASE WHEN i.id NOT IN (SELECT installable_id FROM revisions WHERE ${UNUSUAL}) THEN
         (SELECT string_agg(' ' || node::varchar(12) || ':' || revision_id, '') FROM changesets WHERE installable_id = i.id)
       END AS "plainHistory"
     FROM json_array_elements_text($1) AS wanted JOIN installables i
       ON (owner, name) = (split_part(wanted, '/', 1), split_part(wanted, '/', 2))`,
    [JSON.stringify(names), caller !== null],
  );
}

/** A changeset id in a plain history needs no query, and nearly every pin of a large server is one. */
async function findIds(db: EntityManager, caller: Caller | null, groups: readonly Group[]): Promise<void> {
  const [open, asked]: [Pin[], object[]] = [[], []];
  for (const { subject, pins } of groups) {
    if (!subject) continue;
    for (const pin of pins)
      pin.id = pin.selector === LATEST ? subject.latestId : idIn(subject.plainHistory, pin.selector);
    const rest = pins.filter(({ id }) => id === null);
    const mayBePrivate = rest.length > 0 && seesPrivate(caller, subject);
    for (const pin of rest) {
      open.push(pin);
      asked.push({
        installable: subject.id,
        version: pin.selector,
        prefix: asChangesetId(pin.selector),
        private: mayBePrivate,
      });
    }
  }
  const [{ ids }] = await db.query<[{ ids: (number | null)[] | null }]>(
    `SELECT json_agg(${ASKED_REVISION_ID} ORDER BY place) AS ids
     FROM ROWS FROM (json_to_recordset($1) AS (installable int, latest int, version text, prefix text, private boolean))
       WITH ORDINALITY AS asked (installable, latest, version, prefix, private, place)`,
    [JSON.stringify(asked)],
  );
  for (const [index, pin] of open.entries()) pin.id = ids?.[index] ?? null;
}

function idIn(history: string | null, selector: string): number | null {
  const key = ` ${selector}:`;
  const at = history && selector.length === 12 ? history.indexOf(key) : -1;
  return history && at !== -1 ? parseInt(history.slice(at + key.length), 10) : null;
}

function isPlainlyFine({ subject, pins }: Group): boolean {
  if (!subject?.plainHistory || subject.deprecationReason !== null) return false;
  return pins.every(({ id }) => id !== null) && pins.some(({ id }) => id === subject.latestId);
}

/** Of the pins, and of each installable's latest. */
async function loadStandings(db: EntityManager, groups: readonly Group[]): Promise<Map<number, Standing>> {
  const ids = groups.flatMap(({ subject, pins }) => [subject?.latestId ?? 0, ...pins.map(({ id }) => id ?? 0)]);
  const rows = await db.query<Standing[]>(
    `SELECT id, version, base_version AS "baseVersion", rebuild, published_at AS "publishedAt",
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
     FROM revisions r WHERE id = ANY($1)`,
    [ids],
  );
  return new Map(rows.map((row) => [row.id, row]));
}

function reportOn({ name: fullName, subject, pins }: Group, standings: ReadonlyMap<number, Standing>): PinReport[] {
  const [owner = '', name = ''] = fullName.split('/');
  const latest = standings.get(subject?.latestId ?? 0);
  const highest = pins
    .flatMap(({ id }) => standings.get(id ?? 0) ?? [])
    .reduce<Standing | undefined>((best, each) => (best && compareRevisions(best, each) >= 0 ? best : each), undefined);
  const { deprecationReason = null, successor = null } = subject ?? {};
  const speaker = pins.find(({ id }) => id === highest?.id) ?? pins[0];

  return pins.flatMap((each) => {
    const { pin, id } = each;
    const own = standings.get(id ?? 0);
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
