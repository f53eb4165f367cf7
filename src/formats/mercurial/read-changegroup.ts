/** This module reads what changegroup.ts writes, from a sender that is not trusted. */
import { ByteReader } from '../archive/byte-reader.js';
import { ShedError } from '../errors/shed-error.js';
import { LENGTH_BYTES, NODES_BYTES } from './changegroup.js';
import { HUNK_HEAD_BYTES, readHunkHead } from './delta.js';
import { hashNode, NULL_NODE, pathFromBytes, shortId } from './nodes.js';

export type Log = { kind: 'changeset' | 'manifest' } | { kind: 'file'; path: string };

/** A log is received one revision at a time. The revision's node is the hash of its parents and its text. */
export interface Received {
  log: Log;
  node: string;
  parent: string;
  secondParent: string | null;
  /** The sender says that this changeset brought the revision in. No hash covers that claim. */
  changeset: string;
  text: Buffer;
}

/** Returns the text of a revision that the receiver has already. */
export type TextOf = (log: Log, node: string) => Promise<Buffer | undefined>;

/** Yields each revision once its hash is verified. `maxBytes` limits all the texts together. */
export async function* readChangegroup(
  source: AsyncIterable<Buffer>,
  textOf: TextOf,
  maxBytes: number,
): AsyncGenerator<Received> {
  const reader = new ByteReader(source);
  let room = maxBytes;
  const requireRoom = (bytes: number): void => {
    if (bytes <= room) return;
    throw new ShedError('history-too-large', `The history unpacks to more than ${maxBytes} bytes, which is the limit.`);
  };

  async function exactly(size: number): Promise<Buffer> {
    const bytes = await reader.read(size);
    if (bytes.length < size) throw corrupt('ends too early');
    return bytes;
  }

  async function chunk(): Promise<Buffer | undefined> {
    const length = (await exactly(LENGTH_BYTES)).readInt32BE();
    if (length === 0) return undefined;
    if (length <= LENGTH_BYTES) throw corrupt(`has a chunk of ${length} bytes`);
    requireRoom(length);
    return exactly(length - LENGTH_BYTES);
  }

  async function* group(log: Log): AsyncGenerator<Received> {
    let text: Buffer | undefined;
    for (let entry; (entry = await chunk());) {
      if (entry.length < NODES_BYTES) throw corrupt('has a revision without its nodes');
      const nodes = entry.toString('hex', 0, NODES_BYTES).match(/.{40}/g) as [string, string, string, string];
      const [node, parent, second, changeset] = nodes;
      const subject = describe(log, node);
      const base = text ?? (parent === NULL_NODE ? Buffer.alloc(0) : await textOf(log, parent));
      if (!base) throw corrupt(`lacks the parent of ${subject}`);
      text = patch(base, entry.subarray(NODES_BYTES));
      if (!text) throw corrupt(`has a delta that does not fit, in ${subject}`);
      requireRoom(NODES_BYTES + text.length);
      room -= NODES_BYTES + text.length;
      if (hashNode(parent, text, second) !== node) throw corrupt(`has other bytes than the id of ${subject} demands`);
      yield { log, node, parent, secondParent: second === NULL_NODE ? null : second, changeset, text };
    }
  }

  try {
    yield* group({ kind: 'changeset' });
    yield* group({ kind: 'manifest' });
    for (let path; (path = await chunk());) {
      room -= path.length;
      yield* group({ kind: 'file', path: pathFromBytes(path) });
    }
    if ((await reader.read(1)).length > 0) throw corrupt('goes on after its end');
  } finally {
    await reader.close();
  }
}

export function describe(log: Log, node: string): string {
  return `${log.kind === 'file' ? JSON.stringify(log.path) : log.kind} ${shortId(node)}`;
}

export function corrupt(what: string): ShedError {
  return new ShedError('corrupt-history', `The history ${what}.`);
}

/** Applies a delta: hunks in ascending order, each with the start and end of what it replaces, a length and bytes. */
function patch(base: Buffer, delta: Buffer): Buffer | undefined {
  const parts: Buffer[] = [];
  let copied = 0;
  for (let at = 0; at < delta.length;) {
    if (at + HUNK_HEAD_BYTES > delta.length) return undefined;
    const { start, end, length } = readHunkHead(delta, at);
    at += HUNK_HEAD_BYTES + length;
    if (start < copied || end < start || end > base.length || at > delta.length) return undefined;
    parts.push(base.subarray(copied, start), delta.subarray(at - length, at));
    copied = end;
  }
  return Buffer.concat([...parts, base.subarray(copied)]);
}
