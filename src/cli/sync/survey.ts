/** A survey compares what is on disk with what should be there, and changes nothing. */
import { createHash } from 'node:crypto';
import { closeSync, lstatSync, openSync, readdirSync, readSync, type Stats } from 'node:fs';
import { systemCodeOf } from '../../formats/errors/shed-error.js';
import type { IndexedFile } from '../../formats/files.js';

export interface FolderSurvey {
  /** These files are missing, or have other bytes or another mode. */
  wrong: IndexedFile[];
  /** These paths are there, but are not among the wanted files. */
  others: string[];
}

const FIRST_TIME = 1_000_000_000;
const chunk = Buffer.allocUnsafe(1024 * 1024);

/**
 * Returns the modification time that a file gets, in seconds. It follows from the content, so an untouched file is
 * known without reading it, on any machine, and a copy by rsync notices every change.
 */
export function timeOf({ sha256 }: Pick<IndexedFile, 'sha256'>): number {
  return FIRST_TIME + Number.parseInt(sha256.slice(0, 7), 16);
}

/** Returns undefined if the folder is not there. */
export function surveyFolder(folder: string, files: readonly IndexedFile[], rehash: boolean): FolderSurvey | undefined {
  const present = new Set<string>();
  try {
    list(folder, '', present);
  } catch (error) {
    if (systemCodeOf(error) === 'ENOENT') return undefined;
    throw error;
  }
  const wrong = files.filter((file) => !present.delete(file.path) || !holds(`${folder}/${file.path}`, file, rehash));
  return { wrong, others: [...present] };
}

export function holds(path: string, file: IndexedFile, rehash: boolean): boolean {
  const stats = statsAt(path);
  if (!stats?.isFile() || stats.size !== file.size || Boolean(stats.mode & 0o100) !== file.executable) return false;
  return (!rehash && stats.mtimeMs === timeOf(file) * 1000) || hashOf(path) === file.sha256;
}

/** Returns a file's sha256, undefined if nothing is at `path`, or the empty string if that is no plain file. */
export function hashAt(path: string): string | undefined {
  const stats = statsAt(path);
  return stats && (stats.isFile() ? hashOf(path) : '');
}

/** Reports whether the path is a file that Python leaves beside a tool's scripts when it runs them. */
export function isByproduct(path: string): boolean {
  return /(^|\/)__pycache__\/[^/]+\.pyc$/.test(path);
}

function statsAt(path: string): Stats | undefined {
  try {
    return lstatSync(path, { throwIfNoEntry: false });
  } catch (error) {
    if (systemCodeOf(error) === 'ENOTDIR') return undefined;
    throw error;
  }
}

function hashOf(path: string): string {
  const [hash, file] = [createHash('sha256'), openSync(path, 'r')];
  try {
    for (let length; (length = readSync(file, chunk)) > 0;) hash.update(chunk.subarray(0, length));
  } finally {
    closeSync(file);
  }
  return hash.digest('hex');
}

function list(folder: string, prefix: string, paths: Set<string>): void {
  for (const entry of readdirSync(folder, { withFileTypes: true })) {
    if (entry.isDirectory()) list(`${folder}/${entry.name}`, `${prefix}${entry.name}/`, paths);
    else paths.add(prefix + entry.name);
  }
}
