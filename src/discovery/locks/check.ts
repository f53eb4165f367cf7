/** A whole lock is checked in a few queries. Most pins are fine, and as little as possible is read of those. */
import pLimit from 'p-limit';
import { Any, type EntityManager } from 'typeorm';
import type { Fault } from '../../formats/errors/shed-error.js';
import { formatName, type InstallableName } from '../../formats/names.js';
import { PIN_STATES, type PinState } from '../../formats/pin-states.js';
import { type Pace, WEIGHTS } from '../../platform/http/pace.js';
import type { Caller } from '../../registry/access/caller.js';
import { lookUpInstallables } from '../../registry/installables/find-installable.js';
import { Installable } from '../../registry/installables/installable.entities.js';
import { lookUpRevisionIds } from '../../registry/revisions/find-revision.js';
import { compareRevisions } from '../../registry/revisions/latest.js';
import { type Facts, isUnremarked } from '../../registry/revisions/standing/load-facts.js';
import { loadStandings, type Standings } from '../../registry/revisions/standing/standings.js';
import type { EntryProblems } from './entry-problems.js';
import type { LockCheck, PinReport } from './locks.schemas.js';

/** A group is an installable's pins, each with the id of the revision that it gives. */
interface Group {
  name: string;
  installable?: Installable;
  pins: { pin: string; id?: number | null }[];
}

// A large lock is checked in parts, so that PostgreSQL works on one while this process works on another.
const [PARTS_AT_ONCE, SMALLEST_PART, LARGEST_PART] = [3, 250, 1000];
const ADVICE = 'Check fewer pins at once.';
/** Servers keep old revisions for old analyses, so the other states are told only of an installable's highest pin. */
const OF_EVERY_PIN: readonly PinState[] = ['missing', 'quarantined', 'blocked', 'yanked', 'replaced'];

/** An unusual revision is withdrawn or replaced, or has a version like a changeset id. An index has this condition. */
const UNUSUAL = `num_nonnulls(yank_reason, quarantine_reason, replacement_id) > 0 OR version ~* '^[0-9a-f]{12}$'`;

export async function checkLock(
  db: EntityManager,
  pace: Pace,
  caller: Caller | null,
  given: readonly string[],
  problems: EntryProblems,
): Promise<LockCheck> {
  const pinsByName = new Map<string, string[]>();
  const distinct = new Set(given);
  await pace.hold(distinct.size * WEIGHTS.line, ADVICE);
  const unanswered = new Map<string, PinReport>();
  for (const [index, problem] of problems.entries()) {
    const pin = given[index] as string;
    if (problem) unanswered.set(pin, reportOfProblem(pin, problem));
  }
  await pace.map(distinct, (pin) => {
    if (unanswered.has(pin)) return;
    const name = pin.slice(0, pin.indexOf('@')).toLowerCase();
    if (!pinsByName.get(name)?.push(pin)) pinsByName.set(name, [pin]);
  });
  const all = [...pinsByName];
  const size = Math.min(LARGEST_PART, Math.max(SMALLEST_PART, Math.ceil(all.length / PARTS_AT_ONCE)));
  const parts = Array.from({ length: Math.ceil(all.length / size) }, (_, part) =>
    all.slice(part * size, (part + 1) * size),
  );
  const limit = pLimit(PARTS_AT_ONCE);
  const reports = await Promise.all(parts.map((part) => limit(checkPart, db, pace, caller, new Map(part))));
  return { checked: distinct.size, items: [...unanswered.values(), ...reports.flat()] };
}

async function checkPart(
  db: EntityManager,
  pace: Pace,
  caller: Caller | null,
  pinsByName: ReadonlyMap<string, string[]>,
): Promise<PinReport[]> {
  await pace.step();
  const groups = await groupsInQuestion(db, pinsByName);
  await pace.work(groups.length * WEIGHTS.record);
  await lookUpTheRest(db, pace, caller, groups);
  const ids = groups.flatMap(({ installable, pins }) => [installable?.latestId, ...pins.map(({ id }) => id)]);
  const standings = await loadStandings(
    db,
    pace,
    caller,
    ids.flatMap((id) => id ?? []),
  );
  const successorIds = groups.flatMap(({ installable }) => installable?.successorId ?? []);
  const successors = successorIds.length > 0 ? await db.findBy(Installable, { id: Any(successorIds) }) : [];
  const reports: PinReport[] = [];
  for (const group of groups) {
    for (const report of reportOn(group, standings, successors)) {
      await pace.hold(report.upgradePath.length * WEIGHTS.line, ADVICE);
      reports.push(report);
    }
    await pace.step();
  }
  return reports;
}

function selectorOf(pin: string): string {
  return pin.slice(pin.indexOf('@') + 1);
}

/**
 * Nearly every pin of a large server is the changeset id of an ordinary revision, which is public because it has one.
 * One pass over each history finds those, and leaves out the installables that have only such pins, the latest among them.
 * A revision that pins others is always looked at, because its standing depends on theirs.
 */
async function groupsInQuestion(db: EntityManager, pinsByName: ReadonlyMap<string, string[]>): Promise<Group[]> {
  const wanted = [...pinsByName].map(([name, pins]) => {
    const selectors = pins.map(selectorOf).map((selector) => (selector.includes(' ') ? '?' : selector));
    return `${name}@${selectors.join(' ')}`;
  });
  const rows = await db.query<{ name: string; found: Record<string, string> | null }[]>(
    `SELECT split_part(line, '@', 1) AS name, json_object(changesets, ids::text[]) AS found
     FROM json_array_elements_text($1) WITH ORDINALITY AS wanted (line, place)
       LEFT JOIN installables i ON (owner, i.name) = (split_part(line, '/', 1), split_part(split_part(line, '@', 1), '/', 2)),
       LATERAL (SELECT string_to_array(substr(line, strpos(line, '@') + 1), ' ') AS selectors OFFSET 0) given,
       LATERAL (SELECT array_agg(node::varchar(12)::text) AS changesets, array_agg(revision_id) AS ids FROM changesets
         WHERE installable_id = i.id AND revision_id IS NOT NULL AND node::varchar(12) = ANY(selectors)
         AND i.id NOT IN (SELECT installable_id FROM revisions WHERE ${UNUSUAL})) plain
     WHERE (${isUnremarked()} AND selectors <@ changesets AND latest_id = ANY(ids)
       AND NOT EXISTS (SELECT FROM pins WHERE revision_id = ANY(ids))) IS NOT TRUE
     ORDER BY place`,
    [JSON.stringify(wanted)],
  );
  return rows.map(({ name, found }) => {
    const ids = new Map(Object.entries(found ?? {}));
    return {
      name,
      pins: (pinsByName.get(name) ?? []).map((pin) => ({ pin, id: Number(ids.get(selectorOf(pin))) || null })),
    };
  });
}

/** Finds the installables and all other pins as every route does, so the same ones exist for the caller. */
async function lookUpTheRest(
  db: EntityManager,
  pace: Pace,
  caller: Caller | null,
  groups: readonly Group[],
): Promise<void> {
  const found = await pace.load(groups, (batch) =>
    lookUpInstallables(
      db,
      batch.map(({ name }) => partsOf(name)),
      caller,
    ),
  );
  const installables = new Map(found.map((each) => [formatName(each), each]));
  for (const group of groups) group.installable = installables.get(group.name);
  const wanted = groups.flatMap(({ installable, pins }) =>
    pins.flatMap((each) => (installable && !each.id ? { each, installable, selector: selectorOf(each.pin) } : [])),
  );
  const ids = await pace.load(wanted, (batch) => lookUpRevisionIds(db, caller, batch));
  for (const [index, { each }] of wanted.entries()) each.id = ids[index];
}

function partsOf(fullName: string): InstallableName {
  const [owner = '', name = ''] = fullName.split('/');
  return { owner, name };
}

function reportOn(
  { name: fullName, installable, pins }: Group,
  standings: Standings,
  successors: readonly Installable[],
): PinReport[] {
  const { owner, name } = partsOf(fullName);
  const latest = standings.factsOf(installable?.latestId);
  const highest = pins
    .flatMap(({ id }) => standings.factsOf(id) ?? [])
    .reduce<Facts | undefined>((best, each) => (best && compareRevisions(best, each) >= 0 ? best : each), undefined);
  const speaker = pins.find(({ id }) => id === highest?.id) ?? pins[0];
  const deprecationReason = installable?.deprecationReason ?? null;
  const heir = successors.find(({ id }) => id === installable?.successorId);

  return pins.flatMap((each) => {
    const own = standings.factsOf(each.id);
    const standing = own ? standings.of(own.id) : null;
    const told = each === speaker ? PIN_STATES : OF_EVERY_PIN;
    const remarks = standing?.remarks.filter(({ state }) => told.some((each) => each === state)) ?? [];
    const states = told.filter((state) =>
      own
        ? remarks.some((remark) => remark.state === state)
        : state === 'missing' || (state === 'deprecated' && deprecationReason !== null),
    );
    if (states.length === 0) return [];
    const { version = null, changeset = null, yankReason = null, quarantineReason = null } = own ?? {};
    return {
      ...{ pin: each.pin, owner, name, version, changeset, states },
      standing: standing && { ...standing, remarks },
      latest: latest ? targetOf(latest) : null,
      upgradePath: upgradePathOf(own, standings),
      ...{ yankReason, quarantineReason, deprecationReason },
      successor: heir ? { owner: heir.owner, name: heir.name } : null,
    };
  });
}

function reportOfProblem(pin: string, problem: Fault): PinReport {
  return {
    ...{ pin, ...partsOf(pin.slice(0, pin.indexOf('@')).toLowerCase()), states: ['missing'], problem },
    ...{ version: null, changeset: null, standing: null, latest: null, upgradePath: [] },
    ...{ yankReason: null, quarantineReason: null, deprecationReason: null, successor: null },
  };
}

function upgradePathOf(facts: Facts | undefined, standings: Standings): PinReport['upgradePath'] {
  const path = [];
  for (let step = standings.factsOf(facts?.replacementId); step; step = standings.factsOf(step.replacementId))
    path.push(targetOf(step));
  return path;
}

function targetOf({ owner, name, version, changeset }: Facts): PinReport['upgradePath'][number] {
  return { owner, name, version, changeset };
}
