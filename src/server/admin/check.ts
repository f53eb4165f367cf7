import type { EntityManager } from 'typeorm';
import { messageOf, ShedError } from '../../formats/errors/shed-error.js';
import { type DroppedPin, findDroppedPins } from '../../ingest/imports/dropped-pins.js';
import { type BlobStore, forEachBlob } from '../../platform/blobs/blob-store.js';
import { checkHistories } from './check-history.js';
import { checkLog } from './check-log.js';
import { checkRevisions } from './check-revisions.js';
import { type Damage, REVISION_LABEL } from './damage.js';
import { type Holding, inBatches, inventory, Tally } from './inventory.js';
import { inSnapshot, requireCurrentSchema, type Stores } from './stores.js';
import { listForeignKeys, quote } from './tables.js';

const BLOBS_PER_BATCH = 500;

export interface CheckReport {
  revisions: number;
  changesets: number;
  logEntries: number;
  blobs: Tally;
  /** Unused blobs are those that nothing names. They are not damage. */
  unused: Tally;
  damage: Damage[];
  /** Imports have left these pins out. They are not damage. */
  droppedPins: DroppedPin[];
}

/** Reads everything that the shed has stored, and changes nothing. */
export function check({ database, blobs }: Stores): Promise<CheckReport> {
  return inSnapshot(database, async (tx) => {
    await requireCurrentSchema(tx);
    const report: CheckReport = {
      revisions: 0,
      changesets: 0,
      logEntries: 0,
      blobs: new Tally(),
      unused: new Tally(),
      damage: [],
      droppedPins: await findDroppedPins(tx),
    };
    const badBlobs = await checkBlobs(tx, blobs, report);
    await checkReferences(tx, report.damage);
    report.revisions = await checkRevisions({ tx, blobs, badBlobs, damage: report.damage });
    report.changesets = await checkHistories({ tx, blobs, badBlobs, damage: report.damage });
    report.logEntries = await checkLog(tx, report.damage);
    return report;
  });
}

/** Checks every blob, and returns the sha256s of those that cannot be relied on. */
async function checkBlobs(tx: EntityManager, blobs: BlobStore, report: CheckReport): Promise<Set<string>> {
  const bad = new Set<string>();
  for await (const batch of inBatches(inventory(tx, blobs), BLOBS_PER_BATCH)) {
    const faults = new Map<string, string>();
    await forEachBlob(batch, async (blob) => {
      report[blob.used ? 'blobs' : 'unused'].add(blob.size);
      // Unused blobs are checked too, because their damage tells of a failing disk.
      const fault = await faultOf(blobs, blob);
      if (fault) faults.set(blob.sha256, fault);
    });
    if (faults.size === 0) continue;
    const users = await usersOf(tx, [...faults.keys()]);
    for (const { sha256, used } of batch.filter((blob) => faults.has(blob.sha256))) {
      bad.add(sha256);
      const subjects = users.filter((user) => user.sha256 === sha256).map((user) => user.subject);
      for (const subject of subjects.length > 0 ? subjects : [used ? 'another table' : 'unused']) {
        report.damage.push({ subject, problem: `The blob ${sha256} ${faults.get(sha256) ?? ''}.`, blob: sha256 });
      }
    }
  }
  return bad;
}

async function faultOf(blobs: BlobStore, { sha256, size }: Holding): Promise<string | undefined> {
  if (size === undefined) return 'is missing';
  try {
    return (await blobs.damageOf(sha256))?.fault;
  } catch (error) {
    // A bucket that does not answer says nothing about the blob.
    if (error instanceof ShedError) throw error;
    return `cannot be read (${messageOf(error)})`;
  }
}

function usersOf(tx: EntityManager, hashes: string[]): Promise<{ sha256: string; subject: string }[]> {
  return tx.query(
    `SELECT DISTINCT used.sha256, ${REVISION_LABEL} || ', ' || part AS subject
     FROM (
       SELECT sha256, id, 'the archive' COLLATE "C" FROM revisions
       UNION ALL SELECT sha256, revision_id, path FROM revision_files
       UNION ALL SELECT sha256, revision_id, path FROM changeset_files JOIN changesets USING (installable_id, number)
     ) AS used (sha256, id, part)
     JOIN revisions r USING (id) JOIN installables i ON i.id = r.installable_id
     WHERE used.sha256 = ANY($1) ORDER BY 2`,
    [hashes],
  );
}

/** Checks every foreign key again, because PostgreSQL checks one only as a row is written. */
async function checkReferences(tx: EntityManager, damage: Damage[]): Promise<void> {
  for (const { table, columns, target, targetColumns } of await listForeignKeys(tx)) {
    const [own, theirs] = [columns.map((name) => `a.${quote(name)}`), targetColumns.map((name) => `b.${quote(name)}`)];
    const dangling = await tx.query<{ key: string }[]>(
      `SELECT DISTINCT ROW(${own.join()})::text AS key FROM ${table} a WHERE ROW(${own.join()}) IS NOT NULL
       AND NOT EXISTS (SELECT FROM ${target} b WHERE (${theirs.join()}) = (${own.join()}))`,
    );
    for (const { key } of dangling) {
      damage.push({ subject: `table ${table}`, problem: `Its ${columns.join(', ')} ${key} is not in ${target}.` });
    }
  }
}
