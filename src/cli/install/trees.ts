/** A revision's files on disk. Modes are fixed, so that two installs are identical whatever their umask. */
import { chmodSync, createReadStream, createWriteStream, existsSync, lstatSync, mkdirSync, readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { sha256OfStream } from '../../formats/archive/loose-files.js';
import type { UnpackedArchive } from '../../formats/archive/unpack.js';
import type { IndexedFile } from '../../formats/files.js';

export const FILE_MODE = 0o644;
const EXECUTABLE_MODE = 0o755;

export async function writeTree(archive: UnpackedArchive, root: string): Promise<void> {
  for (const { path, executable } of archive.files) {
    const target = join(root, path);
    makeFolders(dirname(target));
    await pipeline(archive.open(path), createWriteStream(target, { flags: 'wx' }));
    chmodSync(target, executable ? EXECUTABLE_MODE : FILE_MODE);
  }
}

export function makeFolders(folder: string, onCreated?: (folder: string) => void): void {
  if (existsSync(folder)) return;
  makeFolders(dirname(folder), onCreated);
  mkdirSync(folder);
  onCreated?.(folder);
  chmodSync(folder, EXECUTABLE_MODE);
}

/** Whether `root` holds these files and no others. */
export async function holdsExactly(root: string, files: readonly IndexedFile[]): Promise<boolean> {
  if (!lstatSync(root).isDirectory()) return false;
  const found = readdirSync(root, { recursive: true, withFileTypes: true }).filter((entry) => !entry.isDirectory());
  if (found.length !== files.length) return false;
  for (const { path, sha256, executable } of files) {
    const stats = lstatSync(join(root, path), { throwIfNoEntry: false });
    if (!stats?.isFile() || Boolean(stats.mode & 0o100) !== executable) return false;
    if ((await sha256OfStream(createReadStream(join(root, path)))) !== sha256) return false;
  }
  return true;
}
