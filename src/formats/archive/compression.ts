import { pipeline } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { ShedError, systemCodeOf } from '../errors/shed-error.js';
import type { ByteReader } from './byte-reader.js';
import { bunzip2 } from './bzip2.js';
import { unxz } from './xz.js';

export interface Compression {
  /** A plain tar has no name of a compression. */
  name?: string;
  extension: string;
  decode: (source: AsyncGenerator<Buffer>) => AsyncIterable<Buffer>;
}

const MAGIC_LENGTH = 10;

const COMPRESSIONS = {
  none: { extension: '.tar', decode: (source) => source },
  gzip: { name: 'gzip', extension: '.tar.gz', decode: gunzip },
  bzip2: { name: 'bzip2', extension: '.tar.bz2', decode: bunzip2 },
  xz: { name: 'xz', extension: '.tar.xz', decode: unxz },
} satisfies Record<string, Compression>;

export async function detectCompression(input: ByteReader): Promise<Compression> {
  const start = await input.peek(MAGIC_LENGTH);
  if (start.length === 0) throw new ShedError('invalid-archive', 'The archive is empty: it has 0 bytes.');
  return COMPRESSIONS[compressionOf(start)];
}

function compressionOf(start: Buffer): keyof typeof COMPRESSIONS {
  const magic = start.toString('hex', 0, MAGIC_LENGTH);
  if (magic.startsWith('1f8b')) return 'gzip';
  if (magic.startsWith('fd377a585a00')) return 'xz';
  // "BZh" alone could be the name of a plain tar's first file, so the block's magic number is matched too.
  return /^425a683[1-9](314159265359|177245385090)/.test(magic) ? 'bzip2' : 'none';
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
