import { createHash } from 'node:crypto';
import { createReadStream, createWriteStream } from 'node:fs';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { type Fault, ShedError } from '../errors/shed-error.js';
import { comparePaths, type IndexedFile } from '../files.js';
import type { Limits } from '../limits.js';
import { PACK_AFRESH } from './advice.js';
import { ByteReader } from './byte-reader.js';
import { type Compression, detectCompression } from './compression.js';
import { requireWithinLimits, type SizedPath, unpacksTooLarge, uploadTooLarge } from './over-limit.js';
import {
  badPath,
  collisionFaults,
  isIgnored,
  leavesArchive,
  normalizePath,
  pathProblem,
  printablePath,
  REPEATED,
} from './paths.js';
import { tarEntries, type TarEntry } from './tar-entries.js';

export interface ReadableFiles {
  /** The files are sorted by path, and the ignored ones are left out. */
  files: IndexedFile[];
  open: (path: string) => Readable;
  read: (path: string) => Promise<Buffer>;
}

export interface UnpackedArchive extends ReadableFiles {
  /** The archive's file name should end in this extension, going by its content. */
  extension: string;
}

interface SpooledFile extends IndexedFile {
  offset: number;
}

/** The index tells where an archive's files lie in its spool. It is plain data, so another process can use it. */
export interface SpoolIndex {
  files: SpooledFile[];
  extension: string;
}

const FILE_TYPES = new Set(['File', 'OldFile', 'ContiguousFile']);
/** Entries of these types are refused only for how they were packed. */
const PACKING_PROBLEMS: Partial<Record<TarEntry['type'], string>> = {
  SymbolicLink: 'It is a symbolic link. Pack its target instead, with `tar --dereference`.',
  Link: 'It is a hard link to a file that is not in the archive.',
  SparseFile: 'It is stored as a sparse file. Pack it without `--sparse`.',
};
const SPECIAL_FILE = 'It is a device, a pipe or another special file.';
/** The headers of one entry get this much room, long names and extended attributes included. */
const HEADER_ALLOWANCE = 8 * 1024;

/**
 * Checks and indexes a tar archive. The bytes of all its files go into the one file `spoolPath`, so no path from the
 * archive ever reaches the disk. The caller deletes the spool, also after a failure.
 */
export async function unpackArchive(source: Readable, spoolPath: string, limits: Limits): Promise<UnpackedArchive> {
  return openSpool(spoolPath, await spoolArchive(source, spoolPath, limits));
}

export async function spoolArchive(source: Readable, spoolPath: string, limits: Limits): Promise<SpoolIndex> {
  const index = new Index(limits);
  let compression: Compression;
  try {
    const packed = new ByteReader(atMost(source, limits.uploadBytes, () => uploadTooLarge(limits, index.entries)));
    compression = await detectCompression(packed);
    const tar = atMost(
      compression.decode(packed.stream()),
      limits.unpackedBytes + limits.entries * HEADER_ALLOWANCE,
      () => unpacksTooLarge(limits, index.entries),
    );
    await pipeline(index.spool(tarEntries(tar, compression.name)), createWriteStream(spoolPath, { mode: 0o600 }));
  } finally {
    source.destroy();
  }
  return { files: index.finish(), extension: compression.extension };
}

export function openSpool(spoolPath: string, { files, extension }: SpoolIndex): UnpackedArchive {
  const byPath = new Map(files.map((file) => [file.path, file]));

  function open(path: string): Readable {
    const file = byPath.get(path);
    if (!file) throw new ShedError('not-found', `The archive has no file "${path}".`);
    if (file.size === 0) return Readable.from([], { objectMode: false });
    return createReadStream(spoolPath, { start: file.offset, end: file.offset + file.size - 1 });
  }

  return {
    files: files.map(({ path, size, sha256, executable }) => ({ path, size, sha256, executable })),
    extension,
    open,
    read: async (path) => Buffer.concat((await open(path).toArray()) as Buffer[]),
  };
}

class Index {
  /** Every entry so far counts against the limits, whether or not it is a file to publish. */
  readonly entries: SizedPath[] = [];
  private readonly files: SpooledFile[] = [];
  /** Ignored files are kept here too, because a hard link may name one. */
  private readonly linkTargets = new Map<string, SpooledFile>();
  private readonly faults: Fault[] = [];
  private needsRenaming = false;
  private unpackedBytes = 0;
  private spooledBytes = 0;

  constructor(private readonly limits: Limits) {}

  async *spool(entries: AsyncIterable<TarEntry>): AsyncGenerator<Buffer> {
    for await (const entry of entries) {
      const path = normalizePath(entry.path);
      this.entries.push({ path: printablePath(path), size: entry.size });
      this.count(entry.size);
      const hash = createHash('sha256');
      for await (const piece of entry.body) {
        hash.update(piece);
        yield piece;
      }
      this.add(entry, {
        path,
        size: entry.size,
        sha256: hash.digest('hex'),
        executable: (entry.mode & 0o100) !== 0,
        offset: this.spooledBytes,
      });
      this.spooledBytes += entry.size;
    }
  }

  finish(): SpooledFile[] {
    const collisions = collisionFaults(this.files.map((file) => file.path));
    const faults = [...this.faults, ...collisions];
    const needsRenaming = this.needsRenaming || collisions.some(({ message }) => message !== REPEATED);
    if (faults.length > 0) throw ShedError.of(faults, needsRenaming ? undefined : PACK_AFRESH);
    if (this.files.length === 0) throw new ShedError('invalid-archive', 'The archive holds no files to publish.');
    return this.files.sort((left, right) => comparePaths(left.path, right.path));
  }

  private add(entry: TarEntry, spooled: SpooledFile): void {
    const { path } = spooled;
    const file = entry.type === 'Link' ? this.copyOf(entry.linkTarget, path) : spooled;
    const isFile = file !== undefined && (entry.type === 'Link' || FILE_TYPES.has(entry.type));
    if (isFile) this.linkTargets.set(path, file);
    if ((isIgnored(path) || entry.type === 'Directory') && !leavesArchive(path)) return;
    const ofPath = pathProblem(path);
    const ofPacking = PACKING_PROBLEMS[entry.type];
    if (isFile && ofPath === undefined) this.files.push(file);
    else {
      this.faults.push(badPath(path, ofPath ?? ofPacking ?? SPECIAL_FILE));
      if (ofPath === undefined ? ofPacking === undefined : !leavesArchive(path)) this.needsRenaming = true;
    }
  }

  private copyOf(target: string, path: string): SpooledFile | undefined {
    const original = this.linkTargets.get(normalizePath(target));
    if (original) this.count(original.size);
    return original && { ...original, path };
  }

  private count(bytes: number): void {
    this.unpackedBytes += bytes;
    requireWithinLimits(this.entries, this.unpackedBytes, this.limits);
  }
}

async function* atMost(source: AsyncIterable<Buffer>, limit: number, error: () => Error): AsyncGenerator<Buffer> {
  let seen = 0;
  for await (const chunk of source) {
    seen += chunk.length;
    if (seen > limit) throw error();
    yield chunk;
  }
}
