import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { RELEASES } from '../releases.js';

export const TODAY = { name: 'today', root: fileURLToPath(new URL('../../..', import.meta.url)) };

export const RELEASED_BUILDS = RELEASES.map((name) => ({ name, root: join(TODAY.root, '.cache', 'releases', name) }));
