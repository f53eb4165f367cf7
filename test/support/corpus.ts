import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { PACKAGE_ROOT } from '../../src/platform/package.js';
import { tempFolder } from './folders.js';

const SOURCE = process.env.CORPUS_DIR ?? resolve(PACKAGE_ROOT, '../shared/corpus');

/** A published schema or sample, which is kept beside the corpus: in ../shared/formats, or at FORMATS_DIR. */
export function standardFile(path: string) {
  const file = join(process.env.FORMATS_DIR ?? resolve(SOURCE, '../formats'), path);
  if (!existsSync(file)) throw new Error(`There is no ${file}. Set FORMATS_DIR.`);
  return file;
}

/** Copies real tool directories, which are kept outside the repository: in ../shared/corpus, or at CORPUS_DIR. */
export function unpackCorpus(folder = tempFolder()) {
  if (!existsSync(join(SOURCE, 'unpack'))) throw new Error(`There is no corpus at ${SOURCE}. Set CORPUS_DIR.`);
  execFileSync('bash', [join(SOURCE, 'unpack'), folder]);
  return folder;
}
