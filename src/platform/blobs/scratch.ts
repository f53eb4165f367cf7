import { mkdir, mkdtemp, readdir, rm, stat } from 'node:fs/promises';
import { join } from 'node:path';

const ABANDONED_AFTER_MS = 60 * 60 * 1000;

/** Temporary folders, on the same disk as the blobs so that a rename moves a file there. */
export class Scratch {
  private constructor(private readonly root: string) {}

  /** Removes what a crash left. Recent folders may belong to another process. */
  static async open(root: string): Promise<Scratch> {
    await mkdir(root, { recursive: true, mode: 0o700 });
    for (const name of await readdir(root)) {
      const changed = (await stat(join(root, name)).catch(() => undefined))?.mtimeMs ?? Date.now();
      if (Date.now() - changed > ABANDONED_AFTER_MS) await rm(join(root, name), { recursive: true, force: true });
    }
    return new Scratch(root);
  }

  async use<Result>(work: (folder: string) => Promise<Result>): Promise<Result> {
    const folder = await mkdtemp(join(this.root, 'work-'));
    try {
      return await work(folder);
    } finally {
      await rm(folder, { recursive: true, force: true, maxRetries: 3 });
    }
  }
}
