/** The check compares the transparency log with its own hashes, with the revisions, and with its key. */
import type { EntityManager } from 'typeorm';
import { LogEntry } from '../../feeds/log/log.entities.js';
import { entriesForRevisions, IS_UNLOGGED, LOG_SIZE, readHashes } from '../../feeds/log/stored-log.js';
import { formatName } from '../../formats/names.js';
import { Signer } from '../../formats/tlog/checkpoint.js';
import { readEntry, writeEntry } from '../../formats/tlog/entries.js';
import { countAt, HASH_BYTES, TILE_WIDTH } from '../../formats/tlog/tiles.js';
import { leafHash, rootOfRun } from '../../formats/tlog/tree.js';
import { Fact } from '../../platform/database/fact.entity.js';
import { type Damage, REVISION_LABEL } from './damage.js';

const ENTRIES_A_BATCH = 2000;
const SUBJECT = 'the transparency log';

/** Returns the number of entries. */
export async function checkLog(tx: EntityManager, damage: Damage[]): Promise<number> {
  const [{ size }] = await tx.query<[{ size: number }]>(`SELECT ${LOG_SIZE} AS size`);
  const key = await tx.findOneBy(Fact, { name: 'log-key' });
  // The data of an earlier release gets its log at its first start.
  if (!key && size === 0) return 0;
  if (!Signer.from(key?.value ?? '')) {
    const advice = 'If no backup has the key, `shed admin restart-log` makes a new one.';
    damage.push({ subject: SUBJECT, problem: `Its key is ${key ? 'damaged' : 'missing'}.`, advice });
  }
  const report = (problem: string): unknown => damage.push({ subject: SUBJECT, problem });
  for (let first = 0; first < size; first += ENTRIES_A_BATCH)
    await checkEntries(tx, first, Math.min(size, first + ENTRIES_A_BATCH), report);
  for (let level = 1; countAt(level, size) > 0; level++) {
    for (let index = 0; index < countAt(level, size); index++) {
      const below = await readHashes(tx, { level: level - 1, index, width: TILE_WIDTH });
      const above = await readHashes(tx, {
        level,
        index: Math.floor(index / TILE_WIDTH),
        width: (index % TILE_WIDTH) + 1,
      });
      const fits = below.length === TILE_WIDTH * HASH_BYTES && rootOfRun(below).equals(above.subarray(-HASH_BYTES));
      if (!fits) report(`Hash ${index} of level ${level} is not that of its tile.`);
    }
  }
  const unlogged = await tx.query<{ subject: string }[]>(
    `SELECT ${REVISION_LABEL} AS subject FROM revisions r JOIN installables i ON i.id = r.installable_id WHERE ${IS_UNLOGGED} ORDER BY 1`,
  );
  const advice =
    'If an instance of an earlier release has published beside this one, stop it, and start the shed again.';
  for (const { subject } of unlogged) damage.push({ subject, problem: `It has no entry in ${SUBJECT}.`, advice });
  return size;
}

async function checkEntries(
  tx: EntityManager,
  first: number,
  end: number,
  report: (problem: string) => unknown,
): Promise<void> {
  const range = 'FROM log_entries WHERE number >= $1 AND number < $2';
  const rows = await tx.query<LogEntry[]>(
    `SELECT number, revision_id AS "revisionId", lost_name AS "lostName", text, hash ${range}`,
    [first, end],
  );
  const expected = await entriesForRevisions(tx, `SELECT revision_id AS id, number AS place ${range}`, [first, end]);
  const byRevision = new Map(expected.map(({ revisionId, entry }) => [revisionId, entry]));
  const byNumber = new Map(rows.map((row) => [row.number, row]));
  for (let number = first; number < end; number++) {
    const row = byNumber.get(number);
    const [ofRevision, own] = [byRevision.get(row?.revisionId ?? 0), readEntry(row?.text ?? '')];
    if (!row) report(`Entry ${number} is missing.`);
    else if (!leafHash(row.text).equals(row.hash)) report(`Entry ${number} does not give its hash.`);
    else if (ofRevision ? writeEntry(ofRevision) !== row.text : own?.kind === 'revision') {
      report(`Entry ${number} does not agree with its revision${ofRevision ? `, ${formatName(ofRevision)}` : ''}.`);
    }
  }
}
