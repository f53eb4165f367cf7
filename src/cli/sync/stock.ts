/**
 * The stock supplies a destination with files. They are copied from the cache and never linked to it, so that damage
 * there cannot reach a toolbox. Within the destination, identical files are hard links to one another.
 */
import { closeSync, futimesSync, linkSync, openSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { type IndexedFile, sha256Of } from '../../formats/files.js';
import { folderOf, idOf } from '../../formats/toolbox/toolbox.js';
import { NotInCache } from '../cache/cache.js';
import type { Revision } from '../pins/toolbox-lock.js';
import { requireContent } from './gather.js';
import { remembered } from './grouping.js';
import type { Sheds } from './sheds.js';
import { holds, timeOf } from './survey.js';

export class Stock {
  /** Each content and mode maps to a file that is known to be right. */
  private readonly originals = new Map<string, string>();
  private readonly refetches = new Map<string, Promise<void>>();

  constructor(
    private readonly dest: string,
    private readonly sheds: Sheds,
  ) {}

  offer(file: IndexedFile, path: string): void {
    this.originals.set(contentKey(file), path);
  }

  read(revision: Revision, file: IndexedFile): Promise<Buffer> {
    const path = `${this.dest}/${folderOf(revision)}/${file.path}`;
    const bytes = holds(path, file, false) ? readFileSync(path) : undefined;
    if (bytes && sha256Of(bytes) === file.sha256) return Promise.resolve(bytes);
    return this.withRefetch(revision, () => this.sheds.surroundings.cache.content(file.sha256));
  }

  /** Creates each file at its `target`, whose folder must exist. */
  place(revision: Revision, files: readonly { file: IndexedFile; target: string }[]): Promise<void> {
    const left = files.toReversed();
    return this.withRefetch(revision, () => {
      for (let next; (next = left.at(-1)); left.pop()) {
        if (!this.link(next.file, next.target)) this.copy(next.file, next.target);
      }
    });
  }

  private link(file: IndexedFile, target: string): boolean {
    const original = this.originals.get(contentKey(file));
    try {
      if (original !== undefined) linkSync(original, target);
      return original !== undefined;
    } catch {
      // Some file systems have no hard links, and all limit their number.
      return false;
    }
  }

  private copy(file: IndexedFile, target: string): void {
    const descriptor = openSync(target, 'wx', file.executable ? 0o755 : 0o644);
    try {
      this.sheds.surroundings.cache.pour(file, (bytes) => writeFileSync(descriptor, bytes));
      futimesSync(descriptor, timeOf(file), timeOf(file));
    } catch (error) {
      rmSync(target);
      throw error;
    } finally {
      closeSync(descriptor);
    }
    this.offer(file, target);
  }

  private async withRefetch<Result>(revision: Revision, step: () => Result): Promise<Result> {
    try {
      return step();
    } catch (error) {
      if (!(error instanceof NotInCache) || this.sheds.surroundings.options.offline) throw error;
    }
    await remembered(this.refetches, idOf(revision), async () => {
      requireContent(revision, await (await this.sheds.supplierOf(revision.host)).fetch(revision, true));
    });
    return step();
  }
}

function contentKey({ sha256, executable }: IndexedFile): string {
  return executable ? `x${sha256}` : sha256;
}
