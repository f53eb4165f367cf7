import { createHash } from 'node:crypto';

const SURROGATE = /[\ud800-\udfff]/;

/** One line of a revision's file index. */
export interface IndexedFile {
  /** Relative, with forward slashes and no `./`. */
  path: string;
  size: number;
  sha256: string;
  executable: boolean;
}

export function sha256Of(content: Uint8Array | string): string {
  return createHash('sha256').update(content).digest('hex');
}

/** The order of UTF-8 bytes, which is the same in every locale and is Mercurial's. */
export function comparePaths(left: string, right: string): number {
  // Without surrogates, JavaScript's own order is the same, and needs no copies.
  if (SURROGATE.test(left) || SURROGATE.test(right)) return Buffer.compare(Buffer.from(left), Buffer.from(right));
  return left < right ? -1 : Number(left > right);
}

/** Identifies files by their paths, bytes and executable bits, whatever their packaging. */
export function digestOfFiles(files: readonly IndexedFile[]): string {
  const lines = files
    .toSorted((left, right) => comparePaths(left.path, right.path))
    .map((file) => `${file.sha256} ${file.executable ? 'x' : '-'} ${file.path}\n`);
  return sha256Of(lines.join(''));
}

export function isTestData(path: string): boolean {
  return /(^|\/)test-data\//i.test(path);
}

export function isYamlName(path: string): boolean {
  return /\.ya?ml$/i.test(path);
}
