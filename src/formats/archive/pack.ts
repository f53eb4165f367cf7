import { pipeline, Readable } from 'node:stream';
import { createGzip } from 'node:zlib';
import { Header, Pax } from 'tar';
import { ShedError } from '../errors/shed-error.js';
import { comparePaths } from '../files.js';
import { BLOCK, paddingAfter } from './tar-entries.js';

export interface PackableFile {
  path: string;
  size: number;
  executable: boolean;
  /** A file that is read from the disk is there under this path, which may be a link. */
  source?: string;
  open(): Readable;
}

// The time is not in 1970, which GNU tar warns about when it unpacks.
const FIXED_TIME = new Date('2000-01-01T00:00:00Z');
const GZIP_SYSTEM_OFFSET = 9;
const GZIP_SYSTEM_UNIX = 3;

/** Returns a tar.gz that depends only on the files' paths, bytes and executable bits. */
export function packArchive(files: readonly PackableFile[]): Readable {
  const sorted = files.toSorted((left, right) => comparePaths(left.path, right.path));
  return Readable.from(gzip(tarBlocks(sorted)), { objectMode: false });
}

export function fileInMemory(path: string, content: string | Uint8Array): PackableFile {
  const bytes = Buffer.from(content);
  return { path, size: bytes.length, executable: false, open: () => Readable.from([bytes]) };
}

export async function* tarBlocks(files: Iterable<PackableFile> | AsyncIterable<PackableFile>): AsyncGenerator<Buffer> {
  for await (const file of files) {
    yield headerOf(file);
    let size = 0;
    for await (const chunk of file.open() as AsyncIterable<Buffer | string>) {
      const bytes = typeof chunk === 'string' ? Buffer.from(chunk) : chunk;
      size += bytes.length;
      yield bytes;
    }
    if (size !== file.size) throw new ShedError('file-error', `${file.path} changed while it was being packed.`);
    yield Buffer.alloc(paddingAfter(size));
  }
  yield Buffer.alloc(2 * BLOCK);
}

function headerOf({ path, size, executable }: PackableFile): Buffer {
  const block = Buffer.alloc(BLOCK);
  const fixed = { uid: 0, gid: 0, mtime: FIXED_TIME };
  const needsPax = new Header({ ...fixed, path, size, type: 'File', mode: executable ? 0o755 : 0o644 }).encode(block);
  return needsPax ? Buffer.concat([new Pax({ ...fixed, path, size }).encode(), block]) : block;
}

async function* gzip(source: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  let first = true;
  // Every failure of the pipeline also ends the iteration.
  for await (const chunk of pipeline(source, createGzip(), () => undefined) as AsyncIterable<Buffer>) {
    // zlib notes the operating system, which would make the bytes differ between machines.
    if (first) chunk[GZIP_SYSTEM_OFFSET] = GZIP_SYSTEM_UNIX;
    first = false;
    yield chunk;
  }
}
