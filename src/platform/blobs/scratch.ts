import { mkdir, mkdtemp, readdir, rm, stat } from 'node:fs/promises';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { systemCodeOf } from '../../formats/errors/shed-error.js';
import { sha256Of } from '../../formats/files.js';

const ABANDONED_AFTER_MS = 24 * 60 * 60 * 1000;
const MACHINE = sha256Of(hostname()).slice(0, 8);
// In a container every start has the same pid, so the time of the start tells them apart.
const OWN_PREFIX = `${MACHINE}-${process.pid}-${Math.round(performance.timeOrigin)}-`;

/** Scratch gives out temporary folders on the same disk as the blobs, so that a rename moves a file there. */
export class Scratch {
  private constructor(private readonly root: string) {}

  /** Removes what a crash left, and keeps what another process is working on. */
  static async open(root: string): Promise<Scratch> {
    await mkdir(root, { recursive: true, mode: 0o700 });
    for (const name of await readdir(root)) {
      const changed = (await stat(join(root, name)).catch(() => undefined))?.mtimeMs ?? Date.now();
      if (ownerHasEnded(name) || Date.now() - changed > ABANDONED_AFTER_MS) await remove(join(root, name));
    }
    return new Scratch(root);
  }

  async use<Result>(work: (folder: string) => Promise<Result>): Promise<Result> {
    const folder = await mkdtemp(join(this.root, OWN_PREFIX));
    try {
      return await work(folder);
    } finally {
      await remove(folder);
    }
  }
}

function remove(folder: string): Promise<void> {
  return rm(folder, { recursive: true, force: true, maxRetries: 3 });
}

function ownerHasEnded(folderName: string): boolean {
  const [machine, pid] = folderName.split('-');
  if (machine !== MACHINE) return false;
  if (Number(pid) === process.pid) return !folderName.startsWith(OWN_PREFIX);
  try {
    return !process.kill(Number(pid), 0);
  } catch (error) {
    return systemCodeOf(error) === 'ESRCH';
  }
}
