import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
export const SHED = join(ROOT, 'bin/shed.js');
/** Kept between runs. */
export const CACHE = join(ROOT, '.cache/bench');
/** Emptied by each run. */
export const SCRATCH = join(CACHE, 'scratch');

let folders = 0;

export function newFolder(name) {
  const folder = join(SCRATCH, `${name}-${++folders}`);
  mkdirSync(folder, { recursive: true });
  return folder;
}
