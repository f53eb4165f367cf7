import { setTimeout as sleep } from 'node:timers/promises';
import type { EntityManager } from 'typeorm';
import { ShedError, systemCodeOf } from '../../formats/errors/shed-error.js';
import { type BlobStore, forEachBlob } from '../../platform/blobs/blob-store.js';
import { LOCKS } from '../../platform/database/locks.js';
import { type Holding, inventory, namedBlobs, Tally } from './inventory.js';
import { holding, requireCurrentSchema, type Stores } from './stores.js';

// A batch is small, because publishing waits while it is removed.
const BLOBS_PER_BATCH = 250;
const LOCK_ATTEMPTS = 100;
const LOCK_NOT_AVAILABLE = '55P03';

/** Removes the blobs that nothing names. The shed may be publishing meanwhile. */
export function prune({ database, blobs }: Stores, dryRun: boolean): Promise<Tally> {
  return holding(database, 'readingBlobs', 'alone', async (session) => {
    await requireCurrentSchema(session);
    const [{ oldest }] = await session.query<[{ oldest: string }]>(
      'SELECT pg_snapshot_xmin(pg_current_snapshot())::xid::text AS oldest',
    );
    const unused = await session.transaction((tx) => findUnused(tx, blobs));
    // Only a row that was written since the search began can have come to name an unused blob.
    const newlyNamed = namedBlobs(`age(xmin) <= age('${oldest}'::xid)`);

    const removed = new Tally();
    while (unused.length > 0) {
      const batch = unused.splice(-BLOBS_PER_BATCH);
      await whileNobodyStores(session, async (tx) => {
        const named = await tx.query<{ sha256: string }[]>(`SELECT * FROM (${newlyNamed}) m WHERE sha256 = ANY($1)`, [
          batch.map(({ sha256 }) => sha256),
        ]);
        await forEachBlob(batch, async ({ sha256, size }) => {
          if (named.some((row) => row.sha256 === sha256)) return;
          if (!dryRun) await blobs.remove(sha256);
          removed.add(size);
          // The lock is lost with the connection, and without it nothing more may be removed.
          if (tx.queryRunner?.isReleased)
            throw new ShedError('unavailable', 'The connection to the database was lost.');
        });
      });
    }
    return removed;
  });
}

async function findUnused(tx: EntityManager, blobs: BlobStore): Promise<Holding[]> {
  const unused: Holding[] = [];
  for await (const blob of inventory(tx, blobs)) {
    if (blob.size === undefined) {
      throw new ShedError(
        'damaged',
        `The blob ${blob.sha256} is missing, so nothing was removed. Run \`shed admin check\`.`,
      );
    }
    if (!blob.used) unused.push(blob);
  }
  return unused;
}

/** Runs `work` while no blob is being stored. It waits in short spells, because publishes queue behind it. */
async function whileNobodyStores(session: EntityManager, work: (tx: EntityManager) => Promise<void>): Promise<void> {
  for (let attempt = 1; attempt <= LOCK_ATTEMPTS; attempt++) {
    try {
      await session.transaction('READ COMMITTED', async (tx) => {
        await tx.query(`SET LOCAL lock_timeout = '2s'; SELECT pg_advisory_xact_lock(${LOCKS.namingBlobs})`);
        await work(tx);
      });
      return;
    } catch (error) {
      if (systemCodeOf(error) !== LOCK_NOT_AVAILABLE) throw error;
      await sleep(2000);
    }
  }
  throw new ShedError('unavailable', 'The shed is too busy publishing for blobs to be removed.');
}
