/** Files that are not in an archive yet are indexed as `unpackArchive` would see them. */
import { createHash } from 'node:crypto';
import { buffer } from 'node:stream/consumers';
import { ShedError } from '../errors/shed-error.js';
import type { IndexedFile } from '../files.js';
import type { PackableFile } from './pack.js';
import type { ReadableFiles } from './unpack.js';

export async function indexLooseFiles(loose: readonly PackableFile[]): Promise<ReadableFiles> {
  const files: IndexedFile[] = [];
  for (const file of loose) {
    const { path, size, executable } = file;
    files.push({ path, size, executable, sha256: await sha256OfStream(file.open()) });
  }
  const byPath = new Map(loose.map((file) => [file.path, file]));
  const open: ReadableFiles['open'] = (path) => {
    const file = byPath.get(path);
    if (!file) throw new ShedError('not-found', `There is no file "${path}".`);
    return file.open();
  };
  return { files, open, read: async (path) => buffer(open(path)) };
}

export async function sha256OfStream(source: AsyncIterable<Uint8Array>): Promise<string> {
  const hash = createHash('sha256');
  for await (const chunk of source) hash.update(chunk);
  return hash.digest('hex');
}
