/**
 * Changegroup version 1, in which Mercurial transfers history: the changesets, their manifests, then each file's revisions.
 * A chunk starts with a length that counts itself. An empty chunk ends each group, and the whole.
 */
import { bytesOfPath, NULL_NODE } from './nodes.js';

type Sequence<Item> = AsyncIterable<Item> | Iterable<Item>;

/** One revision of the changelog, the manifest or a file. */
export interface Entry {
  node: string;
  parent: string;
  secondParent?: string | null;
  /** The node of the changeset that brought it in. */
  changeset: string;
  length: number;
  text: Sequence<Uint8Array>;
}

export interface Group {
  /** The length of the text of the first entry's parent, which the client has. */
  baseLength: number;
  entries: Sequence<Entry>;
}

export interface FileGroup extends Group {
  path: string;
}

export const LENGTH_BYTES = 4;
const END = Buffer.alloc(LENGTH_BYTES);

export async function* changegroup(
  changesets: Group,
  manifests: Group,
  files: Sequence<FileGroup>,
): AsyncGenerator<Uint8Array> {
  yield* group(changesets);
  yield* group(manifests);
  for await (const file of files) {
    yield chunkStart(bytesOfPath(file.path), 0);
    yield* group(file);
  }
  yield END;
}

/** Each entry is a delta from the one before. Ours replace all of it, so no two texts are ever compared or held. */
async function* group({ baseLength, entries }: Group): AsyncGenerator<Uint8Array> {
  let replaced = baseLength;
  for await (const { node, parent, secondParent, changeset, length, text } of entries) {
    const nodes = Buffer.from(node + parent + (secondParent ?? NULL_NODE) + changeset, 'hex');
    yield chunkStart(Buffer.concat([nodes, int32(0), int32(replaced), int32(length)]), length);
    yield* text;
    replaced = length;
  }
  yield END;
}

function chunkStart(head: Buffer, bytesToFollow: number): Buffer {
  return Buffer.concat([int32(LENGTH_BYTES + head.length + bytesToFollow), head]);
}

function int32(value: number): Buffer {
  const bytes = Buffer.alloc(LENGTH_BYTES);
  bytes.writeInt32BE(value);
  return bytes;
}
