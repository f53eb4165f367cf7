import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { PACKAGE_ROOT } from '../../src/platform/package.js';
import { tempFolder } from './folders.js';

const SOURCE = process.env.CORPUS_DIR ?? resolve(PACKAGE_ROOT, '../shared/corpus');

/** Copies real tool directories, which are kept outside the repository: in ../shared/corpus, or at CORPUS_DIR. */
export function unpackCorpus(folder = tempFolder()) {
  if (!existsSync(join(SOURCE, 'unpack'))) throw new Error(`There is no corpus at ${SOURCE}. Set CORPUS_DIR.`);
  execFileSync('bash', [join(SOURCE, 'unpack'), folder]);
  return folder;
}
