/** The first release is what today's build is compared with, and it makes the data that both of them serve. */
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { RELEASED_BUILDS } from '../../test/releases/support/builds.js';
import { ROOT } from '../support/paths.js';
import { Child } from '../support/processes.js';
import { INSTALL_LIMIT_MS } from './python.js';

export const [RELEASE] = RELEASED_BUILDS;

export function buildRelease() {
  const builder = join(ROOT, 'test/releases/support/build-releases.js');
  return new Child(process.execPath, [builder], { env: process.env }).succeeds(INSTALL_LIMIT_MS);
}

export function importFromRelease(path) {
  return import(pathToFileURL(join(RELEASE.root, 'dist/src', path)).href);
}
