import { crc32 } from 'node:zlib';
import { Column, Entity, PrimaryColumn } from 'typeorm';
import { type Hunk, HUNK_HEAD_BYTES, hunkHead, readHunkHead } from '../../formats/mercurial/delta.js';
import type { Deflated } from '../../formats/mercurial/zlib-parts.js';

/** A row is made from public history alone. It can be deleted at any time, and is then made again. */
@Entity('deltas')
export class StoredDelta {
  /** The key is a hash of the names of the two texts, so installables that have the same files share their rows. */
  @PrimaryColumn('bytea') key!: Buffer;
  @Column('bytea') body!: Buffer;
}

/** Returns SQL for the key of the delta whose name the SQL `name` gives. */
export function keyOf(name: string): string {
  return `sha256((${name})::bytea)`;
}

/** A small delta is ready to send. Of a large one only the hunks are kept, and its bytes come from the new text. */
export type Prepared = Deflated | { hunks: Hunk[] };

// A body has a CRC-32 of the delta's name and of all that follows, and then its kind.
const [KIND_AT, CONTENT_AT] = [4, 5];
const [READY, HUNKS] = [1, 2];

export function writeBody(name: string, delta: Prepared): Buffer {
  const content = 'hunks' in delta ? delta.hunks.map(hunkHead) : [Buffer.alloc(8), delta.blocks];
  const body = Buffer.concat([Buffer.alloc(CONTENT_AT), ...content]);
  body[KIND_AT] = 'hunks' in delta ? HUNKS : READY;
  if ('blocks' in delta) {
    body.writeUInt32BE(delta.length, CONTENT_AT);
    body.writeUInt32BE(delta.adler, CONTENT_AT + 4);
  }
  body.writeUInt32BE(checksumOf(name, body));
  return body;
}

/** Returns undefined for a body that is missing or damaged. */
export function readBody(name: string, body: Buffer | null): Prepared | undefined {
  if (!body || body.length < CONTENT_AT || body.readUInt32BE() !== checksumOf(name, body)) return undefined;
  const content = body.subarray(CONTENT_AT);
  if (body[KIND_AT] === READY) {
    return { length: content.readUInt32BE(0), adler: content.readUInt32BE(4), blocks: content.subarray(8) };
  }
  const length = content.length / HUNK_HEAD_BYTES;
  return { hunks: Array.from({ length }, (_, index) => readHunkHead(content, index * HUNK_HEAD_BYTES)) };
}

function checksumOf(name: string, body: Buffer): number {
  return crc32(body.subarray(KIND_AT), crc32(name));
}
