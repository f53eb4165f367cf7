/** Each run has a work folder, on the file system that its results go to. The folder also shows the run to others. */
import { mkdirSync, mkdtempSync, readdirSync, rmdirSync, rmSync, statSync, utimes } from 'node:fs';
import { hostname } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { systemCodeOf } from '../formats/errors/shed-error.js';
import { withCleanup } from './cleanup.js';

export interface WorkFolderOptions {
  /** Runs in one parent take turns if this callback is given. It is called once if the run has to wait. */
  onWait?: () => void;
  /** Takes what is worth keeping from a folder that is about to go, also from that of a killed run. */
  salvage?: (folder: string) => void;
}

const PREFIX = '.shed-staging-';
// Containers can share a host name, and then still cannot see each other's processes.
const PID_SPACE = statSync('/proc/self/ns/pid', { throwIfNoEntry: false })?.ino ?? 0;
const LOCAL_PREFIX = `${PREFIX}${encodeURIComponent(hostname())}-${PID_SPACE}-`;
// A run on another machine cannot be asked whether it lives, so each run touches its folder.
const [HEARTBEAT_MS, ABANDONED_AFTER_MS] = [5000, 120_000];
const LONGEST_PAUSE_MS = 400;

/** Runs `work` in a new folder in `parent`. It creates `parent` if need be, and then removes it if it stays empty. */
export async function withWorkFolder<Result>(
  parent: string,
  { onWait, salvage }: WorkFolderOptions,
  work: (folder: string) => Promise<Result>,
): Promise<Result> {
  const remove = (folder: string): void => {
    salvage?.(folder);
    rmSync(folder, { recursive: true, force: true });
  };
  let firstCreated: string | undefined;
  // Each run shows itself before it looks for others, so two can never both find themselves alone.
  for (let attempt = 0; ; attempt++) {
    firstCreated = mkdirSync(resolve(parent), { recursive: true }) ?? firstCreated;
    const folder = mkdtempSync(join(parent, `${LOCAL_PREFIX}${process.pid}-`));
    const others = readdirSync(parent).filter((name) => name.startsWith(PREFIX) && join(parent, name) !== folder);
    const abandoned = others.filter((name) => isAbandoned(parent, name));
    if (!onWait || others.length === abandoned.length) {
      const heartbeat = setInterval(
        () => utimes(folder, new Date(), new Date(), () => undefined),
        HEARTBEAT_MS,
      ).unref();
      const cleanUp = (): void => {
        clearInterval(heartbeat);
        remove(folder);
        if (firstCreated !== undefined) removeEmptyFolders(resolve(parent), dirname(firstCreated));
      };
      return withCleanup(cleanUp, () => {
        for (const name of abandoned) remove(join(parent, name));
        return work(folder);
      });
    }
    rmdirSync(folder);
    if (attempt === 0) onWait();
    await setTimeout(Math.random() * LONGEST_PAUSE_MS);
  }
}

/** Removes `folder` and then its parents for as long as they are empty, but not `top`. */
export function removeEmptyFolders(folder: string, top: string): void {
  for (let current = folder; current.length > top.length; current = dirname(current)) {
    try {
      rmdirSync(current);
    } catch (error) {
      if (systemCodeOf(error) !== 'ENOENT') return;
    }
  }
}

function isAbandoned(parent: string, name: string): boolean {
  const touched = statSync(join(parent, name), { throwIfNoEntry: false })?.mtimeMs ?? Date.now();
  if (Date.now() - touched > ABANDONED_AFTER_MS) return true;
  const pid = name.startsWith(LOCAL_PREFIX) ? /^(\d+)-\w{6}$/.exec(name.slice(LOCAL_PREFIX.length))?.[1] : undefined;
  try {
    if (pid !== undefined) process.kill(Number(pid), 0);
    return false;
  } catch (error) {
    return systemCodeOf(error) === 'ESRCH';
  }
}
