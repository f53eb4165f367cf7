/**
 * A zlib stream can be joined from parts that were compressed apart, if each ends on a whole byte and none is marked as
 * the last. What never changes is then compressed only once.
 */
import { promisify } from 'node:util';
import { constants, deflateRaw, deflateRawSync } from 'node:zlib';

export interface Deflated {
  blocks: Buffer;
  /** The length and the Adler-32 checksum are those of the bytes before compression. */
  length: number;
  adler: number;
}

const ZLIB_HEAD = Buffer.from([0x78, 0x9c]);
const LAST_BLOCK = Buffer.from([0x03, 0x00]);
/** Fewer bytes than this gain too little from compression to pay for starting it. */
const LEAST_TO_COMPRESS = 256;
/** This much is compressed in under a millisecond, and handing it to another thread would cost about as much. */
const MOST_ON_THIS_THREAD = 16 * 1024;
const BYTES_PER_PART = 256 * 1024;
const ADLER_MODULUS = 65_521;
/** The sums stay small integers for this many bytes. */
const ADLER_RUN = 2048;

const deflateInPool = promisify(deflateRaw);

export async function deflated(bytes: Buffer, level = constants.Z_DEFAULT_COMPRESSION): Promise<Deflated> {
  const { length } = bytes;
  const options = { level, finishFlush: constants.Z_SYNC_FLUSH, chunkSize: length + 1024 };
  const compress = length > MOST_ON_THIS_THREAD ? deflateInPool : deflateRawSync;
  const blocks = length < LEAST_TO_COMPRESS ? storedBlock(bytes) : await compress(bytes, options);
  return { blocks, length, adler: adler32(bytes) };
}

/** Makes one zlib stream of plain bytes, which are compressed on the way, and of parts that are compressed already. */
export async function* zlibStream(parts: AsyncIterable<Buffer | Deflated>): AsyncGenerator<Buffer> {
  let [plain, plainBytes, adler] = [[] as Buffer[], 0, 1];
  const blocksOf = (part: Deflated): Buffer => {
    adler = joinAdlers(adler, part);
    return part.blocks;
  };
  const takePlain = (): Promise<Deflated> => {
    const bytes = Buffer.concat(plain);
    [plain, plainBytes] = [[], 0];
    return deflated(bytes, constants.Z_BEST_SPEED);
  };
  yield ZLIB_HEAD;
  for await (const part of parts) {
    if ('blocks' in part) yield Buffer.concat([blocksOf(await takePlain()), blocksOf(part)]);
    // An empty part is passed on, because it is the reader's chance to pause.
    else if (part.length === 0) yield part;
    else {
      plain.push(part);
      if ((plainBytes += part.length) >= BYTES_PER_PART) yield blocksOf(await takePlain());
    }
  }
  const end = Buffer.concat([blocksOf(await takePlain()), LAST_BLOCK, Buffer.alloc(4)]);
  end.writeUInt32BE(adler, end.length - 4);
  yield end;
}

function storedBlock(bytes: Buffer): Buffer {
  const block = Buffer.allocUnsafe(5 + bytes.length);
  block[0] = 0;
  block.writeUInt16LE(bytes.length, 1);
  block.writeUInt16LE(bytes.length ^ 0xffff, 3);
  block.set(bytes, 5);
  return block;
}

function adler32(bytes: Buffer): number {
  let [low, high] = [1, 0];
  for (let at = 0; at < bytes.length;) {
    for (const end = Math.min(at + ADLER_RUN, bytes.length); at < end; at++) high += low += bytes[at] as number;
    low %= ADLER_MODULUS;
    high %= ADLER_MODULUS;
  }
  return high * 0x10000 + low;
}

/** Returns the checksum of some bytes and the part after them, from the checksums of both. */
function joinAdlers(before: number, { adler, length }: Deflated): number {
  const carried = (before & 0xffff) + ADLER_MODULUS - 1;
  const low = (carried + (adler & 0xffff)) % ADLER_MODULUS;
  const high = ((before >>> 16) + (adler >>> 16) + carried * length) % ADLER_MODULUS;
  return high * 0x10000 + low;
}
