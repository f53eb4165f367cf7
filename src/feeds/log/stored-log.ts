/** These functions read and extend the log's tables. A checkpoint is not stored: it is signed from committed rows. */
import type { EntityManager } from 'typeorm';
import { formatName, type RevisionName } from '../../formats/names.js';
import { digestOfPins, type Entry, type PinEntry, writeEntry } from '../../formats/tlog/entries.js';
import { countAt, type HashTile, TILE_WIDTH } from '../../formats/tlog/tiles.js';
import { leafHash, rootOfRun } from '../../formats/tlog/tree.js';
import { takeTurn } from '../../platform/database/database.js';
import { PUBLIC } from '../../registry/access/visibility.js';

export const LOG_SIZE = '(SELECT coalesce(max(number) + 1, 0) FROM log_entries)';
export const IS_UNLOGGED = `${PUBLIC.sql('r')} AND NOT EXISTS (SELECT FROM log_entries WHERE revision_id = r.id)`;

export interface NewEntry {
  entry: Entry;
  revisionId: number | null;
}

/** Whoever extends the log holds this turn until their commit, so that no reader ever sees a gap. */
export function takeTurnAtLog(tx: EntityManager): Promise<void> {
  return takeTurn(tx, 'the transparency log');
}

/** Returns the entries that the revisions `r` are to have. `chosen` is a query for their `id` and their `place`. */
export async function entriesForRevisions(
  db: EntityManager,
  chosen: string,
  values: unknown[],
): Promise<(NewEntry & { entry: PinEntry; losses: string[] })[]> {
  type Row = Omit<PinEntry, 'kind' | 'pins'> & { id: number; pinned: RevisionName[]; losses: string[] };
  const rows = await db.query<Row[]>(
    `SELECT r.id, i.owner, i.name, r.version, r.sha256, r.files_digest AS content,
       (SELECT node FROM changesets WHERE revision_id = r.id) AS changeset,
       to_json(ARRAY(SELECT json_build_object('owner', owner, 'name', name, 'version', version)
         FROM pins JOIN revisions pinned ON pinned.id = pinned_id JOIN installables ON installables.id = pinned.installable_id
         WHERE revision_id = r.id AND NOT only_for_compiling)) AS pinned,
       ARRAY(SELECT text FROM log_entries WHERE lost_name = i.owner || '/' || i.name || '@' || r.version) AS losses
     FROM (${chosen}) chosen JOIN revisions r USING (id) JOIN installables i ON i.id = r.installable_id ORDER BY place`,
    values,
  );
  return rows.map(({ id, pinned, losses, ...fields }) => {
    return { revisionId: id, losses, entry: { kind: 'revision', ...fields, pins: digestOfPins(pinned) } };
  });
}

/** Adds the entries, and the hashes of the tiles that they fill. `tx` must hold the turn. */
export async function append(tx: EntityManager, entries: readonly NewEntry[]): Promise<void> {
  if (entries.length === 0) return;
  const texts = entries.map(({ entry }) => writeEntry(entry));
  const lostNames = entries.map(({ entry }) => (entry.kind === 'lost' ? formatName(entry) : null));
  const [{ number: first }] = await tx.query<[{ number: number }]>(
    `INSERT INTO log_entries (number, revision_id, lost_name, text, hash)
     SELECT ${LOG_SIZE} + place - 1, revision_id, lost_name, text, hash
     FROM unnest($1::int[], $2::text[], $3::text[], $4::bytea[]) WITH ORDINALITY AS new (revision_id, lost_name, text, hash, place)
     ORDER BY place RETURNING number`,
    [entries.map(({ revisionId }) => revisionId), lostNames, texts, texts.map(leafHash)],
  );
  const size = first + entries.length;
  for (let level = 1; countAt(level, size) > 0; level++) {
    for (let index = countAt(level, first); index < countAt(level, size); index++) {
      const hash = rootOfRun(await readHashes(tx, { level: level - 1, index, width: TILE_WIDTH }));
      await tx.query('INSERT INTO log_hashes (level, number, hash) VALUES ($1, $2, $3)', [level, index, hash]);
    }
  }
}

/** Returns the tile's hashes, or as many of them as there are. */
export async function readHashes(db: EntityManager, { level, index, width }: HashTile): Promise<Buffer> {
  const [{ hashes }] = await db.query<[{ hashes: Buffer }]>(
    `SELECT coalesce(string_agg(hash, '' ORDER BY number), '') AS hashes
     FROM ${level === 0 ? 'log_entries WHERE' : `log_hashes WHERE level = ${level} AND`} number >= $1 AND number < $2`,
    [index * TILE_WIDTH, index * TILE_WIDTH + width],
  );
  return hashes;
}
