import type { EntityManager } from 'typeorm';
import { formatName } from '../../formats/names.js';
import { clipped } from '../../formats/text.js';
import { idsOf, type Pace } from '../../platform/http/pace.js';
import type { Caller } from '../../registry/access/caller.js';
import { NOT_QUARANTINED, PRIVATE } from '../../registry/access/visibility.js';
import { loadStandings } from '../../registry/revisions/standing/standings.js';
import type { Concern } from './dashboard.schemas.js';
import { ADVICE, type Own } from './own-installables.js';

/** A message names this many revisions or members, and counts the rest. */
const NAMED = 3;
const MAX_NOTE_LENGTH = 300;

type Found = Pick<Concern, 'kind' | 'label' | 'message'> & { id: number };

/** Returns the concerns of each installable by its id. The caller must see the private revisions of all of them. */
export async function installableConcerns(
  db: EntityManager,
  pace: Pace,
  caller: Caller,
  own: readonly Own[],
): Promise<Map<number, Concern[]>> {
  const byId = new Map(own.map((installable) => [installable.id, installable]));
  const concerns = new Map(own.map(({ id }) => [id, [] as Concern[]]));
  const found = [await rejections(db, own), await outdatedSuites(db, pace, caller, own), await unpublished(db, own)];
  for (const { id, ...concern } of found.flat()) {
    const { owner, name } = byId.get(id) as Own;
    concerns.get(id)?.push({ ...concern, subject: formatName({ owner, name }), installable: { owner, name } });
  }
  return concerns;
}

async function rejections(db: EntityManager, own: readonly Own[]): Promise<Found[]> {
  const rows = await db.query<{ id: number; note: string }[]>(
    "SELECT id, coalesce(review_note, '') AS note FROM installables WHERE id = ANY($1)",
    [idsOf(own.filter(({ review }) => review === 'rejected'))],
  );
  return rows.map(({ id, note }) => {
    const message = `A site admin wrote: "${clipped(note, MAX_NOTE_LENGTH)}"`;
    return { id, kind: 'review-rejected', label: 'Rejected', message };
  });
}

/** A quarantined revision is left out, because its author can neither make it public nor discard it. */
async function unpublished(db: EntityManager, own: readonly Own[]): Promise<Found[]> {
  const rows = await db.query<{ id: number; held: boolean; count: number; versions: string[] }[]>(
    `SELECT installable_id AS id, held, count(*)::int, (array_agg(version ORDER BY r.id DESC))[:${NAMED}] AS versions
     FROM revisions r WHERE installable_id = ANY($1) AND ${PRIVATE.sql('r')} AND ${NOT_QUARANTINED.sql('r')}
     GROUP BY installable_id, held ORDER BY held DESC`,
    [idsOf(own)],
  );
  return rows.map(({ id, held, count, versions }) =>
    held
      ? {
          id,
          kind: 'held-revisions',
          label: 'Held revisions',
          message: `Private until approved: ${someOf(versions, count)}.`,
        }
      : {
          id,
          kind: 'private-revisions',
          label: 'Private revisions',
          message: `Not public: ${someOf(versions, count)}.`,
        },
  );
}

/** A suite is outdated if the standing of a member of its latest revision says anything against that member. */
async function outdatedSuites(db: EntityManager, pace: Pace, caller: Caller, own: readonly Own[]): Promise<Found[]> {
  const suites = own.filter(({ type, deprecated }) => type === 'suite' && !deprecated);
  const query = (limit: number): Promise<{ id: number; memberId: number }[]> =>
    db.query(
      `SELECT i.id, pinned_id AS "memberId" FROM installables i JOIN pins ON revision_id = i.latest_id
       WHERE i.id = ANY($1) AND kind = 'member' ORDER BY i.id, path, position LIMIT $2`,
      [idsOf(suites), limit],
    );
  const pins = await pace.rows(query, ADVICE);
  const standings = await loadStandings(db, pace, caller, [...new Set(pins.map(({ memberId }) => memberId))]);
  const members = new Map<number, string[]>();
  await pace.map(pins, ({ id, memberId }) => {
    const [facts, [worst]] = [standings.factsOf(memberId), standings.of(memberId).remarks];
    if (!facts || !worst || worst.state === 'latest') return;
    if (!members.has(id)) members.set(id, []);
    members.get(id)?.push(`${formatName(facts)} (${worst.label.toLowerCase()})`);
  });
  return Array.from(members, ([id, names]) => {
    const message = `It pins ${someOf(names.slice(0, NAMED), names.length)}.`;
    return { id, kind: 'suite-outdated', label: 'Outdated', message };
  });
}

function someOf(named: readonly string[], count: number): string {
  return named.join(', ') + (count > named.length ? ` and ${count - named.length} more` : '');
}
