import { createWriteStream } from 'node:fs';
import { mkdir, open, rename, stat } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import type { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import pLimit from 'p-limit';
import { type BlobSource, BlobStore, type ByteRange } from './blob-store.js';
import type { Scratch } from './scratch.js';

const PARALLEL_WRITES = 8;

/** Keeps the blob `abcd…` in the file `ab/abcd…`. */
export class DiskBlobStore extends BlobStore {
  constructor(
    private readonly root: string,
    private readonly scratch: Scratch,
  ) {
    super();
  }

  async put(blobs: readonly BlobSource[]): Promise<void> {
    const distinct = [...new Map(blobs.map((blob) => [blob.sha256, blob])).values()];
    const limit = pLimit(PARALLEL_WRITES);
    await this.scratch.use(async (folder) => {
      // All must have ended before the folder goes.
      const writes = await Promise.allSettled(distinct.map((blob) => limit(() => this.write(blob, folder))));
      for (const write of writes) if (write.status === 'rejected') throw write.reason;
    });
    // Also for blobs that were there: whoever wrote them may not have got this far.
    const folders = new Set(distinct.map((blob) => dirname(this.pathOf(blob.sha256))));
    await Promise.all([...folders, this.root, dirname(this.root)].map((path) => limit(syncFolder, path)));
  }

  async open(sha256: string, range?: ByteRange): Promise<Readable> {
    return (await open(this.pathOf(sha256))).createReadStream(range);
  }

  private async write(blob: BlobSource, folder: string): Promise<void> {
    const path = this.pathOf(blob.sha256);
    if ((await stat(path).catch(() => undefined))?.size === blob.size) return;
    const draft = join(folder, blob.sha256);
    await pipeline(blob.open(), createWriteStream(draft, { flush: true }));
    await mkdir(dirname(path), { recursive: true, mode: 0o700 });
    await rename(draft, path);
  }

  private pathOf(sha256: string): string {
    return join(this.root, sha256.slice(0, 2), sha256);
  }
}

async function syncFolder(path: string): Promise<void> {
  const folder = await open(path);
  try {
    await folder.sync();
  } finally {
    await folder.close();
  }
}
