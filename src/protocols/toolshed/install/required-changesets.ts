import type { EntityManager } from 'typeorm';
import { ShedError } from '../../../formats/errors/shed-error.js';
import { asChangesetId, formatName } from '../../../formats/names.js';
import { type Pace, WEIGHTS } from '../../../platform/http/pace.js';
import { validate } from '../../../platform/http/validation.js';
import { lookUpInstallables } from '../../../registry/installables/find-installable.js';
import { noChangeset, releaseId } from '../changesets.js';
import { decode } from '../encoding.js';
import { loadSnapshot, loadSnapshots, type Snapshot } from '../snapshots.js';
import type { InstallTicketsService } from './install-tickets.service.js';
import { ChangesetQuery } from './install.schemas.js';
import { walkFrom } from './repo-info.js';

const TUPLE_SEPARATOR = '__esepii__';
const FIELD_SEPARATOR = '__esep__';
/** Each changeset is described with its whole graph, so the reply for a chain grows with the square of its length. */
const MAX_DESCRIBED_PINS = 200_000;

/** Loads what Galaxy lists before an install, each once. A missing one fails all, or a suite would install in part. */
export async function loadRequired(db: EntityManager, pace: Pace, encoded: string): Promise<Snapshot[]> {
  await pace.work(encoded.length);
  const wanted = await pace.map(decode(encoded).split(TUPLE_SEPARATOR), (tuple) => {
    const [, name, owner, changeset] = tuple.toLowerCase().split(FIELD_SEPARATOR);
    return validate(ChangesetQuery, { name, owner, changeset_revision: changeset });
  });
  await pace.work(wanted.length * WEIGHTS.line);
  const revisionIds = await pace.load(wanted, (batch) => findRevisionIds(db, batch));
  return withinLimit(pace, await loadSnapshots(db, pace, [...new Set(revisionIds)]));
}

/**
 * Loads the revision that the list's ticket is for, and all that is installed with it. Nothing that the list names is
 * looked up, so the answer tells a stranger nothing about what exists.
 */
export async function loadTicketed(
  db: EntityManager,
  pace: Pace,
  encoded: string,
  tickets: InstallTicketsService,
): Promise<Snapshot[]> {
  await pace.work(encoded.length);
  // The root's key comes first.
  const [root = '', another] = decode(encoded).split(TUPLE_SEPARATOR, 2);
  const fields = root.split(FIELD_SEPARATOR, 6);
  // A revision without pins has no key to carry a ticket. Galaxy knows all about it already, and needs no answer.
  if (another === undefined && fields.length === 4) return [];
  const ticketed = await loadSnapshot(db, pace, await tickets.redeem(fields));
  return withinLimit(pace, await pace.map(walkFrom(ticketed), ({ snapshot }) => snapshot));
}

async function withinLimit(pace: Pace, snapshots: Snapshot[]): Promise<Snapshot[]> {
  let described = 0;
  for (const snapshot of snapshots) {
    const counts = await pace.map(walkFrom(snapshot), ({ pins }) => pins.length);
    const pins = counts.reduce((sum, count) => sum + count);
    described += pins;
    if (described > MAX_DESCRIBED_PINS) {
      const detail = `These changesets have more than ${MAX_DESCRIBED_PINS} pins below them, counted for each.`;
      throw new ShedError('reply-too-large', `${detail} Ask for fewer at once, or install them with \`shed sync\`.`);
    }
    await pace.work(pins * WEIGHTS.line);
  }
  return snapshots;
}

async function findRevisionIds(db: EntityManager, wanted: readonly ChangesetQuery[]): Promise<number[]> {
  const installableIds = new Map((await lookUpInstallables(db, wanted)).map((each) => [formatName(each), each.id]));
  const found = await db.query<{ id: number | null }[]>(
    `SELECT ${releaseId('installable', 'prefix')} AS id
     FROM unnest($1::int[], $2::text[]) WITH ORDINALITY AS wanted (installable, prefix, place) ORDER BY place`,
    [
      wanted.map((each) => installableIds.get(formatName(each)) ?? null),
      wanted.map((each) => asChangesetId(each.changeset_revision)),
    ],
  );
  return wanted.map((each, index) => {
    const [name, id] = [formatName(each), found[index]?.id];
    if (!installableIds.has(name)) throw new ShedError('not-found', `There is no installable ${name}.`);
    if (!id) throw noChangeset(each, each.changeset_revision);
    return id;
  });
}
