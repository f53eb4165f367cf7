/**
 * This module decodes bzip2 a block at a time. The stream that unbzip2-stream exports decodes all it has buffered in
 * one go, which for a few kilobytes can be gigabytes, so its block decoder is driven directly.
 */
import { setImmediate } from 'node:timers/promises';
import bitsOf from 'unbzip2-stream/lib/bit_iterator.js';
import decoder from 'unbzip2-stream/lib/bzip2.js';
import { ShedError } from '../errors/shed-error.js';

const LARGEST_BLOCK = 900_000;
// The decoder cannot wait for input, so more than any compressed block is read ahead.
const READ_AHEAD = 2 * LARGEST_BLOCK;
const OUTPUT_CHUNK = 64 * 1024;

export async function* bunzip2(source: AsyncIterator<Buffer, unknown>): AsyncGenerator<Buffer> {
  const queue: Buffer[] = [];
  let received = 0;
  // bsdtar pads what it writes to a pipe with zeros, which are no further stream.
  let endOfData = 0;
  async function hasInputAfter(position: number): Promise<boolean> {
    while (received - position < READ_AHEAD) {
      const next = await source.next();
      if (next.done) break;
      if (next.value.length > 0) queue.push(next.value);
      const last = next.value.findLastIndex((byte) => byte !== 0);
      if (last >= 0) endOfData = received + last + 1;
      received += next.value.length;
    }
    return endOfData > position;
  }

  await hasInputAfter(0);
  const bits = bitsOf(() => queue.shift());
  const work = new Int32Array(LARGEST_BLOCK);
  // Parallel compressors write several streams, one after the other.
  while (await hasInputAfter(bits.bytesRead)) {
    const blockSize = 100_000 * decoding(() => decoder.header(bits));
    for (let crc: number | null = 0; crc !== null;) {
      await hasInputAfter(bits.bytesRead);
      const output = new Output();
      const before: number = crc;
      crc = decoding(() => decoder.decompress(bits, output.put, work, blockSize, before));
      yield* output.chunks();
      await setImmediate();
    }
  }
}

class Output {
  private readonly full: Buffer[] = [];
  private current = Buffer.allocUnsafe(OUTPUT_CHUNK);
  private used = 0;

  readonly put = (byte: number): void => {
    this.current[this.used++] = byte;
    if (this.used < OUTPUT_CHUNK) return;
    this.full.push(this.current);
    this.current = Buffer.allocUnsafe(OUTPUT_CHUNK);
    this.used = 0;
  };

  chunks(): Buffer[] {
    return [...this.full, this.current.subarray(0, this.used)];
  }
}

function decoding<T>(step: () => T): T {
  try {
    return step();
  } catch {
    throw new ShedError('invalid-archive', 'The bzip2 data is damaged or cut short.');
  }
}
