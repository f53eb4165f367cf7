/**
 * An install changes the destination whole or not at all. Everything is built in a staging folder inside it, and then
 * moved into place in one synchronous step, which an interruption waits for and a failure undoes.
 */
import { chmodSync, existsSync, readFileSync, renameSync, rmdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { ShedError, type Warning } from '../../formats/errors/shed-error.js';
import { formatName } from '../../formats/names.js';
import type { GalaxyConfigs } from './galaxy-configs.js';
import { CONF_MARK, folderOf, MANAGER_CONF, TABLE_CONF, TOOL_CONF } from './layout.js';
import { type Lock, LOCK_FILE, lockText, makeLock, readLock } from './lock-file.js';
import { FILE_MODE, makeFolders } from './trees.js';

/** A staged tree is a revision's files in the staging folder. */
export interface StagedTree {
  /** The files belong in this folder, relative to the destination. */
  folder: string;
  path: string;
  /** A tree displaces its folder if that exists and holds other files. */
  displaces: boolean;
}

/** Returns the destination's lock in a list, which is empty if it has none. */
export function lockIn(dest: string): (Lock & { path: string })[] {
  const path = join(dest, LOCK_FILE);
  return existsSync(path) ? [{ ...readLock(path), path }] : [];
}

/** Returns the destination's lock, if it has one, and what that is with `added`. */
export function locksOf(dest: string, added: Lock): { before: Lock | undefined; lock: Lock } {
  for (const conf of [TOOL_CONF, MANAGER_CONF, TABLE_CONF].map((path) => join(dest, path))) {
    if (existsSync(conf) && !readFileSync(conf, 'utf8').includes(CONF_MARK)) throw inTheWay(conf);
  }
  const [before] = lockIn(dest);
  return { before, lock: merge(dest, before, added) };
}

export function commit(
  dest: string,
  staging: string,
  { before, lock }: ReturnType<typeof locksOf>,
  trees: readonly StagedTree[],
  { files, links }: GalaxyConfigs,
): Warning[] {
  const warnings: Warning[] = [];
  const known = new Set(before?.revisions.map(folderOf));
  for (const { folder } of trees.filter((tree) => tree.displaces)) {
    if (!known.has(folder)) throw inTheWay(join(dest, folder));
    warnings.push({
      code: 'files-restored',
      path: folder,
      message: 'Its files had been changed, and were put back.',
    });
  }
  const stagedLinks = [...links].map(([folder, target], index) => {
    const path = join(staging, `${index}.link`);
    symlinkSync(target, path, 'dir');
    return { folder, path };
  });
  const indexes = [...files, [LOCK_FILE, lockText(lock)] as const].map(([folder, content], index) => {
    const path = join(staging, `${index}.index`);
    writeFileSync(path, content);
    chmodSync(path, FILE_MODE);
    return { folder, path };
  });
  const missing = trees.filter((tree) => tree.displaces || !existsSync(join(dest, tree.folder)));
  moveAll(dest, [...missing, ...stagedLinks, ...indexes]);
  return warnings;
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

function inTheWay(path: string): ShedError {
  return new ShedError('file-error', `${path} was not written by \`shed install\`. Move it, or choose another --dest.`);
}
