/**
 * Changegroup version 1, in which Mercurial transfers history: the changesets, their manifests, then each file's revisions.
 * A chunk starts with a length that counts itself. An empty chunk ends each group, and the whole.
 */
import { bytesOfPath } from './nodes.js';

type Sequence<Item> = AsyncIterable<Item> | Iterable<Item>;

/** The logs are numbered in the order in which they are sent. */
export const LOGS = { changeset: 0, manifest: 1, file: 2 } as const;

/** An entry is one revision of the changelog, the manifest or a file. */
export interface Entry {
  log: (typeof LOGS)[keyof typeof LOGS];
  /** The path is empty unless the log is a file's. */
  path: string;
  /** These are four nodes in a row: the entry's, its two parents', and that of the changeset that brought it in. */
  nodes: string;
}

/** An entry's delta starts from the entry before it in its group. That of the first starts from its parent. */
export interface Delta<Part> {
  length: number;
  parts: Sequence<Part>;
}

export const LENGTH_BYTES = 4;
export const NODES_BYTES = 80;
const END = Buffer.alloc(LENGTH_BYTES);

/** Frames entries that come in the order of their logs. The parts of their deltas are passed on as they are. */
export async function* changegroup<Part>(entries: Sequence<[Entry, Delta<Part>]>): AsyncGenerator<Buffer | Part> {
  let [log, path]: [number, string] = [LOGS.changeset, ''];
  for await (const [entry, delta] of entries) {
    const heads: Buffer[] = [];
    for (; log < entry.log; log++) heads.push(END);
    if (entry.path !== path) heads.push(...(path ? [END] : []), chunkStart(bytesOfPath(entry.path), 0));
    ({ path } = entry);
    yield Buffer.concat([...heads, chunkStart(Buffer.from(entry.nodes, 'hex'), delta.length)]);
    yield* delta.parts;
  }
  yield Buffer.alloc(LENGTH_BYTES * (LOGS.file - log + (path ? 2 : 1)));
}

function chunkStart(head: Buffer, bytesToFollow: number): Buffer {
  const start = Buffer.allocUnsafe(LENGTH_BYTES + head.length);
  start.writeInt32BE(start.length + bytesToFollow);
  start.set(head, LENGTH_BYTES);
  return start;
}
