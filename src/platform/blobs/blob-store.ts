import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { sha256OfStream } from '../../formats/archive/loose-files.js';
import { sha256Of } from '../../formats/files.js';

export interface BlobSource {
  sha256: string;
  size: number;
  open(): Readable;
}

/** Both ends are included. */
export interface ByteRange {
  start: number;
  end: number;
}

export function blobOf(content: Buffer): BlobSource {
  return { sha256: sha256Of(content), size: content.length, open: () => Readable.from([content]) };
}

export async function blobOfFile(path: string): Promise<BlobSource> {
  const open = (): Readable => createReadStream(path);
  return { sha256: await sha256OfStream(open()), size: (await stat(path)).size, open };
}

/** Immutable bytes, addressed by their sha256. */
export abstract class BlobStore {
  /** Stores those that are not there yet. All are durable once this resolves. */
  abstract put(blobs: readonly BlobSource[]): Promise<void>;

  /** Rejects if the blob is missing. */
  abstract open(sha256: string, range?: ByteRange): Promise<Readable>;

  /** Like `open`, but a failure comes through the stream. */
  stream(sha256: string): Readable {
    const chunks = async function* (store: BlobStore): AsyncGenerator<Buffer> {
      yield* (await store.open(sha256)) as AsyncIterable<Buffer>;
    };
    return Readable.from(chunks(this), { objectMode: false });
  }

  async read(sha256: string): Promise<Buffer> {
    return buffer(await this.open(sha256));
  }
}
