import { randomUUID } from 'node:crypto';
import { createWriteStream } from 'node:fs';
import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { LogEntry } from '../../feeds/log/log.entities.js';
import { ShedError } from '../../formats/errors/shed-error.js';
import { blobOfFile, type BlobSource, type BlobStore, forEachBlob } from '../../platform/blobs/blob-store.js';
import { holdsBlobs, readLabel, writeLabel } from '../../platform/blobs/pairing.js';
import type { Environment } from '../../platform/config/settings.js';
import { Fact } from '../../platform/database/fact.entity.js';
import { type BackupPart, invalidBackup, openBackup } from './backup-reader.js';
import { inBatches, Tally } from './inventory.js';
import { forgetOwedMail } from './restore-mail.js';
import { TableLoader } from './restore-tables.js';
import { holding, withStores } from './stores.js';

const BATCH = { blobs: 200, bytes: 64 * 1024 * 1024 };

export interface RestoreSummary {
  createdAt: string;
  rows: number;
  blobs: Tally;
  lost: string[];
  skippedTables: string[];
  /** The size is null if the backup is of a release without the transparency log. */
  logSize: number | null;
}

/**
 * Restores a backup. The blobs are durable before the one transaction commits. Until then the store's label says that a
 * restore is under way, so that after a crash no shed starts on it, and the next restore knows that it may use it.
 */
export async function restore(environment: Environment, file: string): Promise<RestoreSummary> {
  try {
    // The backup is opened first, so that a wrong file creates nothing.
    const { head, parts } = await openBackup(file);
    return await withStores(environment, 'stopped', ({ database, blobs, scratch }) =>
      holding(database, 'migrating', 'alone', async (session) => {
        // The store gets a new id, so that the shed that was backed up and its copy never accept each other's blobs.
        const id = randomUUID();
        const summary = await session.transaction(async (tx) => {
          const tables = new TableLoader(tx, head);
          await tables.requireEmpty();
          return claiming(blobs, id, async () => {
            await tables.prepare();
            const loaded = await scratch.use((folder) => load(parts, tables, blobs, folder));
            await tables.finish();
            await forgetOwedMail(tx);
            await tx.upsert(Fact, { name: 'store-id', value: id }, ['name']);
            const logSize = (await tx.existsBy(Fact, { name: 'log-key' })) ? await tx.count(LogEntry) : null;
            return { createdAt: head.createdAt, rows: tables.rows, ...loaded, skippedTables: tables.skipped, logSize };
          });
        });
        await writeLabel(blobs, { id });
        return summary;
      }),
    );
  } catch (error) {
    throw error instanceof ShedError && error.code === 'invalid-archive'
      ? invalidBackup(`${file}: ${error.message}`)
      : error;
  }
}

/** Takes an empty store for `work`, and leaves it empty if that fails. */
async function claiming<Result>(blobs: BlobStore, id: string, work: () => Promise<Result>): Promise<Result> {
  const label = await readLabel(blobs);
  if (!label?.restoring && (await holdsBlobs(blobs))) {
    throw new ShedError('shed-not-empty', `${blobs.location} already holds blobs.`);
  }
  await writeLabel(blobs, { id, restoring: true });
  // What an interrupted restore left is kept, for this one to use or for a prune to remove.
  if (label?.restoring) return work();
  try {
    return await work();
  } catch (error) {
    // If the store is what failed, this fails too, and the label stays to say so.
    await removeAll(blobs)
      .then(() => blobs.writeLabel(undefined))
      .then(() => label && writeLabel(blobs, label))
      .catch(() => undefined);
    throw error;
  }
}

async function removeAll(blobs: BlobStore): Promise<void> {
  for await (const batch of inBatches(blobs.list(), BATCH.blobs)) {
    await forEachBlob(batch, ({ sha256 }) => blobs.remove(sha256));
  }
}

async function load(
  parts: AsyncIterable<BackupPart>,
  tables: TableLoader,
  store: BlobStore,
  folder: string,
): Promise<Pick<RestoreSummary, 'blobs' | 'lost'>> {
  const [blobs, damaged, batch] = [new Tally(), [] as string[], [] as BlobSource[]];
  const flush = async (): Promise<void> => {
    await store.write(batch);
    for (const { sha256 } of batch.splice(0)) await rm(join(folder, sha256));
  };
  let lost: string[] = [];
  for await (const part of parts) {
    if (part.kind === 'rows') await tables.load(part.table, part.body);
    else if (part.kind === 'end') lost = part.lost;
    else {
      const path = join(folder, part.sha256);
      await pipeline(part.body, createWriteStream(path));
      const blob = await blobOfFile(path);
      if (blob.sha256 !== part.sha256) {
        damaged.push(part.sha256);
        continue;
      }
      blobs.add(blob.size);
      batch.push(blob);
      if (batch.length === BATCH.blobs || batch.reduce((sum, { size }) => sum + size, 0) > BATCH.bytes) await flush();
    }
  }
  const changed = damaged.find((sha256) => !lost.includes(sha256));
  if (changed) throw invalidBackup(`The backup is damaged: the blob ${changed} has changed.`);
  await flush();
  return { blobs, lost };
}
