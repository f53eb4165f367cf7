/** A refusal for size names the files that are to blame. Of a tarball, those are among the ones read so far. */
import { ShedError } from '../errors/shed-error.js';
import type { Limits } from '../limits.js';
import { formatSize } from '../sizes.js';
import { printablePath } from './paths.js';

export interface SizedPath {
  path: string;
  size: number;
}

const NAMED_FILES = 5;
const MAX_FOLDER_DEPTH = 10;

export function requireWithinLimits(files: readonly SizedPath[], unpackedBytes: number, limits: Limits): void {
  if (files.length > limits.entries) throw tooLarge(`has more than ${limits.entries} entries`, fullestFolder(files));
  if (unpackedBytes > limits.unpackedBytes) throw unpacksTooLarge(limits, files);
}

export function uploadTooLarge(limits: Limits, files: readonly SizedPath[]): ShedError {
  return tooLarge(`is larger than ${exactSize(limits.uploadBytes)}`, largestFiles(files));
}

export function unpacksTooLarge(limits: Limits, files: readonly SizedPath[]): ShedError {
  return tooLarge(`unpacks to more than ${exactSize(limits.unpackedBytes)}`, largestFiles(files));
}

function largestFiles(files: readonly SizedPath[]): string {
  const largest = files
    .filter(({ size }) => size > 0)
    .sort((left, right) => right.size - left.size)
    .slice(0, NAMED_FILES)
    .map(({ path, size }) => `${printablePath(path)} (${formatSize(size)})`);
  return largest.length === 0 ? '' : ` The largest files found: ${largest.join(', ')}.`;
}

/** Names the deepest folder that holds most of the entries, if one does. */
function fullestFolder(files: readonly SizedPath[]): string {
  // Paths with one prefix lie together when sorted, so a folder with more than half of them holds the middle one.
  const paths = files.map(({ path }) => printablePath(path)).sort();
  const names = paths[paths.length >> 1]?.split('/', MAX_FOLDER_DEPTH) ?? [];
  let found = '';
  for (let depth = 1; depth < names.length; depth++) {
    const folder = `${names.slice(0, depth).join('/')}/`;
    const count = paths.filter((path) => path.startsWith(folder)).length;
    if (2 * count <= paths.length) break;
    found = ` ${count} were found in ${folder}.`;
  }
  return found;
}

function tooLarge(what: string, blame: string): ShedError {
  return new ShedError('archive-too-large', `The archive ${what}, which is the limit.${blame}`);
}

function exactSize(bytes: number): string {
  return bytes % 2 ** 20 === 0 ? `${bytes / 2 ** 20} MiB` : `${bytes} bytes`;
}
