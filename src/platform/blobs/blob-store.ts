import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import pLimit from 'p-limit';
import type { EntityManager } from 'typeorm';
import { sha256OfStream } from '../../formats/archive/loose-files.js';
import { sha256Of } from '../../formats/files.js';
import { LOCKS } from '../database/locks.js';

const PARALLEL_BLOBS = 8;

/** The label is the one thing in a store that is not a blob. */
export const LABEL_NAME = 'store.json';

export interface BlobSource {
  sha256: string;
  size: number;
  open(): Readable;
  /** The local path is set if the bytes are a whole file on this machine. */
  localPath?: string;
}

export type StoredBlob = Pick<BlobSource, 'sha256' | 'size'>;

/** A range includes both of its ends. */
export interface ByteRange {
  start: number;
  end: number;
}

export function blobOf(content: Buffer): BlobSource {
  return { sha256: sha256Of(content), size: content.length, open: () => Readable.from([content]) };
}

export async function blobOfFile(path: string): Promise<BlobSource> {
  const open = (): Readable => createReadStream(path);
  return { sha256: await sha256OfStream(open()), size: (await stat(path)).size, open, localPath: path };
}

export class MissingBlob extends Error {
  constructor(sha256: string) {
    super(`The blob ${sha256} is missing.`);
  }
}

/** A blob store keeps immutable bytes under their sha256. */
export abstract class BlobStore {
  /** The location tells the operator where the store is. */
  abstract readonly location: string;

  /** Stores blobs that `tx` is going to name. Until it ends, none of them can be pruned. */
  async put(tx: EntityManager, blobs: readonly BlobSource[]): Promise<void> {
    await tx.query('SELECT pg_advisory_xact_lock_shared($1)', [LOCKS.namingBlobs]);
    await this.write(blobs);
  }

  /** Stores the blobs that are not there yet, and resolves once all are durable. A serving shed must use `put`. */
  abstract write(blobs: readonly BlobSource[]): Promise<void>;

  /** Opens a blob, or rejects with `MissingBlob` if it is not there. */
  abstract open(sha256: string, range?: ByteRange): Promise<Readable>;

  /** Lists the blobs in the order of their sha256, and leaves out whatever else is kept in the same place. */
  abstract list(): AsyncIterable<StoredBlob>;

  /** Removes a blob, and does nothing if it is not there. */
  abstract remove(sha256: string): Promise<void>;

  abstract readLabel(): Promise<string | undefined>;

  /** Writes the label, or removes it if `text` is undefined. */
  abstract writeLabel(text: string | undefined): Promise<void>;

  /** Opens a blob as `open` does, but reports a failure through the stream. */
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

/** Every store keeps the blob `abcd…` as `ab/abcd…`, so that one can be copied into another as it is. */
export function blobName(sha256: string): string {
  return `${sha256.slice(0, 2)}/${sha256}`;
}

export function sha256InName(name: string): string | undefined {
  return /^([0-9a-f]{2})\/(\1[0-9a-f]{62})$/.exec(name)?.[2];
}

/** Works on several distinct blobs at once. It stops at the first failure, and rejects once nothing is running. */
export async function forEachBlob<Blob extends { sha256: string }>(
  blobs: readonly Blob[],
  work: (blob: Blob) => Promise<void>,
): Promise<void> {
  const failures: unknown[] = [];
  const limit = pLimit(PARALLEL_BLOBS);
  const attempt = async (blob: Blob): Promise<void> => {
    if (failures.length === 0) await work(blob).catch((error: unknown) => failures.push(error));
  };
  const distinct = [...new Map(blobs.map((blob) => [blob.sha256, blob])).values()];
  await Promise.all(distinct.map((blob) => limit(attempt, blob)));
  if (failures.length > 0) throw failures[0];
}
