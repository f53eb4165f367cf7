/**
 * Changes the destination whole or not at all. Everything is built in a staging folder inside it, and then moved into
 * place in one synchronous step, which an interruption waits for and a failure undoes.
 */
import {
  chmodSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmdirSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { hostname } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { formatName } from '../../formats/names.js';
import { ShedError, systemCodeOf, type Warning } from '../../platform/errors/shed-error.js';
import { withCleanup } from '../cleanup.js';
import { folderOf, TOOL_CONF, TOOL_CONF_MARK, toolConf } from './layout.js';
import { type Lock, LOCK_FILE, lockText, makeLock, readLock } from './lock-file.js';
import { FILE_MODE, makeFolders } from './trees.js';

const STAGING_PREFIX = `.shed-staging-${encodeURIComponent(hostname())}-`;
const TURN_FOLDER = '.shed-installing';
const TURN_IS_ABANDONED_MS = 30_000;

/** A revision's files in the staging folder. */
export interface StagedTree {
  /** Where they belong, relative to the destination. */
  folder: string;
  path: string;
  /** Whether other files are there now. */
  displaces: boolean;
}

export async function withStaging<Result>(dest: string, work: (staging: string) => Promise<Result>): Promise<Result> {
  const firstCreated = mkdirSync(resolve(dest), { recursive: true });
  removeAbandonedStaging(dest);
  const staging = mkdtempSync(join(dest, `${STAGING_PREFIX}${process.pid}-`));
  const cleanUp = (): void => {
    rmSync(staging, { recursive: true, force: true });
    if (firstCreated === undefined) return;
    for (let folder = resolve(dest); folder.length >= firstCreated.length; folder = dirname(folder)) {
      if (readdirSync(folder).length === 0) rmdirSync(folder);
    }
  };
  return withCleanup(cleanUp, () => work(staging));
}

/** Adds `added` to what the destination holds. */
export async function commit(
  dest: string,
  staging: string,
  added: Lock,
  trees: readonly StagedTree[],
): Promise<Warning[]> {
  const turn = join(dest, TURN_FOLDER);
  while (!takeTurn(turn)) await setTimeout(50);
  try {
    const before = installedLock(dest);
    const lock = merge(dest, before, added);
    const { xml, warnings } = toolConf(lock);
    const known = new Set(before?.revisions.map(folderOf));
    for (const { folder } of trees.filter((tree) => tree.displaces)) {
      if (!known.has(folder)) throw inTheWay(join(dest, folder));
      warnings.push({
        code: 'files-restored',
        path: folder,
        message: 'Its files had been changed, and were put back.',
      });
    }
    const indexes = Object.entries({ [TOOL_CONF]: xml, [LOCK_FILE]: lockText(lock) }).map(([name, text]) => {
      writeFileSync(join(staging, name), text);
      chmodSync(join(staging, name), FILE_MODE);
      return { folder: name, path: join(staging, name) };
    });
    const missing = trees.filter((tree) => tree.displaces || !existsSync(join(dest, tree.folder)));
    moveAll(dest, [...missing, ...indexes]);
    return warnings;
  } finally {
    rmdirSync(turn);
  }
}

function installedLock(dest: string): Lock | undefined {
  const [lock, conf] = [join(dest, LOCK_FILE), join(dest, TOOL_CONF)];
  if (existsSync(conf) && !readFileSync(conf, 'utf8').includes(TOOL_CONF_MARK)) throw inTheWay(conf);
  return existsSync(lock) ? readLock(lock) : undefined;
}

function merge(dest: string, before: Lock | undefined, added: Lock): Lock {
  if (!before) return added;
  const installed = new Map(before.revisions.map((revision) => [formatName(revision), revision.sha256]));
  const other = added.revisions.find(
    (revision) => (installed.get(formatName(revision)) ?? revision.sha256) !== revision.sha256,
  );
  if (other) {
    const detail = `${join(dest, LOCK_FILE)} has ${formatName(other)} with another sha256.`;
    throw new ShedError('lock-mismatch', detail);
  }
  return makeLock([...before.requested, ...added.requested], [...before.revisions, ...added.revisions]);
}

function moveAll(dest: string, moves: readonly { folder: string; path: string }[]): void {
  const undo: (() => void)[] = [];
  const move = (from: string, to: string): void => {
    renameSync(from, to);
    undo.push(() => renameSync(to, from));
  };
  try {
    for (const { folder, path } of moves) {
      const target = join(dest, folder);
      makeFolders(dirname(target), (created) => undo.push(() => rmdirSync(created)));
      if (existsSync(target)) move(target, `${path}.replaced`);
      move(path, target);
    }
  } catch (error) {
    for (const step of undo.reverse()) step();
    throw error;
  }
}

/** Two installs into one destination take turns, or one's part of the lock would be lost. */
function takeTurn(turn: string): boolean {
  try {
    mkdirSync(turn);
    return true;
  } catch (error) {
    if (systemCodeOf(error) !== 'EEXIST') throw error;
    const since = statSync(turn, { throwIfNoEntry: false })?.mtimeMs ?? Date.now();
    if (Math.abs(Date.now() - since) > TURN_IS_ABANDONED_MS) rmSync(turn, { recursive: true, force: true });
    return false;
  }
}

/** What an install on this machine left when it was killed. */
function removeAbandonedStaging(dest: string): void {
  for (const name of readdirSync(dest).filter((entry) => entry.startsWith(STAGING_PREFIX))) {
    try {
      process.kill(Number.parseInt(name.slice(STAGING_PREFIX.length), 10), 0);
    } catch (error) {
      if (systemCodeOf(error) === 'ESRCH') rmSync(join(dest, name), { recursive: true, force: true });
    }
  }
}

function inTheWay(path: string): ShedError {
  return new ShedError('file-error', `${path} was not written by \`shed install\`. Move it, or choose another --dest.`);
}
