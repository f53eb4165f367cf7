import { pipeline } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { ShedError, systemCodeOf } from '../../platform/errors/shed-error.js';
import { ByteReader } from './byte-reader.js';
import { bunzip2 } from './bzip2.js';

export type Compression = 'gzip' | 'bzip2' | 'none';

/** How many leading bytes tell the formats apart. */
export const MAGIC_LENGTH = 10;

const UNSUPPORTED = {
  'a zip file': /^504b(0304|0506)/,
  'compressed with xz': /^fd377a585a00/,
  'compressed with zstd': /^28b52ffd/,
  'a 7z file': /^377abcaf271c/,
  'a RAR file': /^526172211a07/,
};

export function compressionOf(start: Buffer): Compression {
  const magic = start.toString('hex', 0, MAGIC_LENGTH);
  if (magic.startsWith('1f8b')) return 'gzip';
  // "BZh" alone could be the name of a plain tar's first file.
  return /^425a683[1-9](314159265359|177245385090)/.test(magic) ? 'bzip2' : 'none';
}

export async function* decompress(source: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  const input = new ByteReader(source);
  const start = await input.peek(MAGIC_LENGTH);
  if (start.length === 0) throw new ShedError('invalid-archive', 'The archive is empty: it has 0 bytes.');
  for (const [format, magic] of Object.entries(UNSUPPORTED)) {
    if (magic.test(start.toString('hex'))) {
      throw new ShedError('invalid-archive', `The archive is ${format}. Pack it with \`tar -czf\`.`);
    }
  }
  const decoders = { gzip: gunzip, bzip2: bunzip2, none: (bytes: AsyncGenerator<Buffer>) => bytes };
  yield* decoders[compressionOf(start)](input.stream());
}

async function* gunzip(source: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  try {
    // Every failure of the pipeline also ends the iteration, which is where it is handled.
    yield* pipeline(source, createGunzip({ chunkSize: 64 * 1024 }), () => undefined) as AsyncIterable<Buffer>;
  } catch (error) {
    const code = systemCodeOf(error);
    if (!code?.startsWith('Z_')) throw error;
    throw new ShedError('invalid-archive', `The gzip data is ${code === 'Z_BUF_ERROR' ? 'cut short' : 'damaged'}.`);
  }
}
