/**
 * The cache holds each distinct file once, under its sha256, and records of what the files belong to. Everything
 * arrives by a rename and is checked when it is read, so runs need no lock, and any part may be deleted at any time.
 */
import { createHash } from 'node:crypto';
import * as fs from 'node:fs';
import { homedir } from 'node:os';
import { dirname, isAbsolute, join } from 'node:path';
import type { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { ShedError, systemCodeOf } from '../../formats/errors/shed-error.js';
import { type IndexedFile, sha256Of } from '../../formats/files.js';
import { withWorkFolder } from '../work-folder.js';
import type { Records } from './records.js';
import { sealed, unsealed } from './sealed.js';

export type Content = Pick<IndexedFile, 'sha256' | 'size'>;

/** A file is missing from the cache or damaged there, and has to be fetched again. */
export class NotInCache extends ShedError {
  constructor() {
    super('not-cached', 'A file of it is missing from the cache, or damaged there.');
  }
}

const LAYOUT = 'v1';
const PARTIAL = '.partial';
const chunk = Buffer.allocUnsafe(1024 * 1024);

export function cacheFolder(): string {
  const base = process.env.XDG_CACHE_HOME ?? '';
  return join(isAbsolute(base) ? base : join(homedir(), '.cache'), 'galaxy-shed');
}

/** Runs `work` with the cache. With `readOnly` nothing is created, so the cache may lie on a read-only disk. */
export function withCache<Result>(readOnly: boolean, work: (cache: Cache) => Promise<Result>): Promise<Result> {
  const root = join(cacheFolder(), LAYOUT);
  if (readOnly) return work(new Cache(root));
  // Only the user may read the cache, because it may hold private revisions.
  fs.mkdirSync(dirname(cacheFolder()), { recursive: true });
  fs.mkdirSync(root, { recursive: true, mode: 0o700 });
  const salvage = (folder: string): void => {
    for (const name of ifThere(() => fs.readdirSync(folder))?.filter((each) => each.endsWith(PARTIAL)) ?? []) {
      ifThere(() => move(join(folder, name), join(root, 'partial', name)));
    }
  };
  return withWorkFolder(root, { salvage }, (folder) => work(new Cache(root, folder)));
}

export class Cache {
  private drafts = 0;

  constructor(
    readonly root: string,
    private readonly workFolder?: string,
  ) {}

  read<Kind extends keyof Records>(kind: Kind, key: string): Records[Kind] | undefined {
    return this.readAt<Kind>(this.recordPath(kind, key));
  }

  // eslint-disable-next-line @typescript-eslint/no-unnecessary-type-parameters -- The folder decides the type.
  readAt<Kind extends keyof Records>(path: string): Records[Kind] | undefined {
    const bytes = ifThere(() => fs.readFileSync(path));
    return bytes && (unsealed(bytes) as Records[Kind] | undefined);
  }

  write<Kind extends keyof Records>(kind: Kind, key: string, record: Records[Kind]): void {
    if (this.workFolder !== undefined) this.put(this.recordPath(kind, key), sealed(record));
  }

  /** Lists the files in one folder of the cache, the last written first. */
  list(kind: keyof Records | 'files' | 'partial'): { path: string; size: number; time: number }[] {
    const folder = join(this.root, kind);
    const names = ifThere(() => fs.readdirSync(folder, { recursive: true, encoding: 'utf8' })) ?? [];
    const entries = names.flatMap((name) => {
      const path = join(folder, name);
      const stats = fs.statSync(path, { throwIfNoEntry: false });
      return stats?.isFile() ? { path, size: stats.size, time: stats.mtimeMs } : [];
    });
    return entries.sort((left, right) => right.time - left.time);
  }

  recordPath(kind: keyof Records, key: string): string {
    return join(this.root, kind, sha256Of(key));
  }

  pathOf(sha256: string): string {
    return `${this.root}/files/${sha256.slice(0, 2)}/${sha256}`;
  }

  has(sha256: string): boolean {
    return fs.existsSync(this.pathOf(sha256));
  }

  /** Stores the content without checking it against `sha256`, which the caller vouches for. */
  keep(sha256: string, content: Buffer): void {
    this.put(this.pathOf(sha256), content);
  }

  async keepStream(sha256: string, content: Readable): Promise<void> {
    const draft = this.draftPath();
    await pipeline(content, fs.createWriteStream(draft));
    this.keepFile(sha256, draft);
  }

  keepFile(sha256: string, draft: string): void {
    move(draft, this.pathOf(sha256));
  }

  content(sha256: string): Buffer {
    const bytes = ifThere(() => fs.readFileSync(this.pathOf(sha256)));
    if (!bytes || sha256Of(bytes) !== sha256) throw new NotInCache();
    return bytes;
  }

  /** Passes a file to `take` in chunks, and checks its hash afterwards. If this throws, discard those chunks. */
  pour({ sha256, size }: Content, take: (bytes: Buffer) => void = () => undefined): void {
    const file = ifThere(() => fs.openSync(this.pathOf(sha256), 'r'));
    if (file === undefined) throw new NotInCache();
    try {
      const hash = createHash('sha256');
      for (let left = size, length = 1; left > 0 && length > 0; left -= length) {
        length = fs.readSync(file, chunk);
        hash.update(chunk.subarray(0, length));
        take(chunk.subarray(0, length));
      }
      if (hash.digest('hex') !== sha256) throw new NotInCache();
    } finally {
      fs.closeSync(file);
    }
  }

  /** Returns where to download to. An earlier run's partial download is moved there, so no two runs share it. */
  claimDownload(sha256: string): string {
    const path = join(this.ownFolder(), sha256 + PARTIAL);
    const left = join(this.root, 'partial', sha256 + PARTIAL);
    if (fs.existsSync(left)) ifThere(() => fs.renameSync(left, path));
    return path;
  }

  draftPath(): string {
    return `${this.ownFolder()}/${this.drafts++}`;
  }

  private put(path: string, content: Buffer): void {
    const draft = this.draftPath();
    fs.writeFileSync(draft, content);
    move(draft, path);
  }

  private ownFolder(): string {
    if (this.workFolder === undefined) throw new NotInCache();
    return this.workFolder;
  }
}

function move(from: string, to: string): void {
  try {
    fs.renameSync(from, to);
  } catch (error) {
    if (systemCodeOf(error) !== 'ENOENT') throw error;
    fs.mkdirSync(dirname(to), { recursive: true });
    fs.renameSync(from, to);
  }
}

/** Returns the result of `step`, or undefined if its file is not there. */
export function ifThere<Result>(step: () => Result): Result | undefined {
  try {
    return step();
  } catch (error) {
    if (systemCodeOf(error) === 'ENOENT') return undefined;
    throw error;
  }
}
