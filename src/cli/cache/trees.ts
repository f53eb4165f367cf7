import { comparePaths, digestOfFiles, type IndexedFile } from '../../formats/files.js';
import { LOCAL_LIMITS } from '../stored-archive.js';
import type { Cache } from './cache.js';
import type { ReadTree } from './records.js';

export function cachedTree(cache: Cache, contentHash: string | undefined): ReadTree | undefined {
  const tree = contentHash === undefined ? undefined : cache.read('trees', contentHash);
  return tree && digestOfFiles(tree.files) === contentHash ? tree : undefined;
}

/** Reads what the files declare, unless the cache knows that already. */
export async function storeTree(
  cache: Cache,
  given: readonly IndexedFile[],
  read: (path: string) => Promise<Buffer>,
): Promise<ReadTree> {
  const files = given
    .map(({ path, size, sha256, executable }) => ({ path, size, sha256, executable }))
    .sort((left, right) => comparePaths(left.path, right.path));
  const contentHash = digestOfFiles(files);
  const known = cachedTree(cache, contentHash);
  if (known) return known;
  const { readProvisions } = await import('../../formats/toolbox/provisions.js');
  const tree = { contentHash, files, ...(await readProvisions(files, read, LOCAL_LIMITS)) };
  cache.write('trees', contentHash, tree);
  // A tool's id is a slice of its file's text, and would keep all of that in memory unless it is copied.
  return structuredClone(tree);
}
