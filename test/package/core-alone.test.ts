// The core is a shed by itself, and the linter keeps it so. Both take a compiler run, which is too slow for `npm test`.
import { execFile, spawnSync } from 'node:child_process';
import { cpSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect, test } from '@jest/globals';
import { PACKAGE_ROOT } from '../../src/platform/package.js';
import { Cli } from '../cli/cli.js';
import { Client } from '../support/client.js';
import { useGpg } from '../support/gpg.js';
import { tarball, tool } from '../support/packages.js';
import { reachableFolder, ServerProcess } from '../support/server-process.js';

const COMPILE_TIMEOUT_MS = 5 * 60_000;
const TOKEN = 'a token that only this test knows of';
const CORE = ['src/formats', 'src/platform', 'src/registry', 'migrations'];
const MAIN = `
import { MIGRATIONS } from '../migrations/index.js';
import { startServer } from './platform/serving/start-server.js';
import { RegistryModule } from './registry/registry.module.js';

const server = await startServer({ module: RegistryModule, migrations: MIGRATIONS }, process.env);
process.once('SIGTERM', () => void server.stop());
console.log(\`Galaxy Shed is ready at \${server.settings.url}\`);
`;

const gpg = useGpg();
const program = (name: string) => join(PACKAGE_ROOT, 'node_modules/.bin', name);

async function compileCore() {
  const root = reachableFolder();
  for (const path of [...CORE, 'package.json', 'tsconfig.json', 'tsconfig.build.json']) {
    cpSync(join(PACKAGE_ROOT, path), join(root, path), { recursive: true });
  }
  symlinkSync(join(PACKAGE_ROOT, 'node_modules'), join(root, 'node_modules'));
  writeFileSync(join(root, 'src/main.ts'), MAIN);
  await promisify(execFile)(program('tsc'), ['-p', 'tsconfig.build.json'], { cwd: root }).catch(({ stdout }) => {
    throw new Error(stdout);
  });
  return root;
}

test(
  'registry, platform and formats compile alone, take a signed tool and a suite, and give them to an install',
  async () => {
    const root = await compileCore();
    expect(readdirSync(join(root, 'dist/src')).sort()).toEqual(['formats', 'main.js', 'platform', 'registry']);
    const server = new ServerProcess({ SHED_ADMIN_TOKEN: TOKEN }, [process.execPath, 'dist/src/main.js'], {
      cwd: root,
    });
    try {
      const anonymous = await server.ready();
      const admin = new Client(anonymous.url, TOKEN, 'admin');
      const [key, files] = [gpg.generate(), tool('sort', '1.0')];
      const archive = tarball(files);
      await admin.post('/users/admin/keys', { armoredKey: gpg.export(key) }).expect(201);
      await admin.publish(await admin.create('sorter'), archive, { signature: gpg.sign(key, archive) });
      const members = [{ owner: 'admin', name: 'sorter' }];
      await admin.post(`${await admin.create('suite_text')}/suite-revisions`, { members }).expect(201);

      const cli = new Cli(anonymous);
      await cli.ok('install admin/suite_text --dest tools');
      expect(readFileSync(join(cli.home, 'tools/admin/sorter/1.0/sort.xml'), 'utf8')).toBe(files['sort.xml']);
      await cli.ok(`install admin/sorter --dest signed --trust ${key}`);

      for (const outer of ['/installables?q=sort', '/changes', '/lists', '/sources'])
        await admin.get(outer).expect(404);
      expect(await admin.read('/installables/admin/sorter')).not.toHaveProperty('annotations');
    } finally {
      await server.stop();
    }
  },
  COMPILE_TIMEOUT_MS,
);

test(
  'the linter refuses an import against the layers, a circle of modules, and a copy of the rule of visibility',
  () => {
    const input = [
      "export { SearchService } from '../../discovery/search/search.service.js';",
      "export type { Installable } from '../installables/installable.entities.js';",
      "export { Owner } from '../owners/owner.entities.js';",
      "export const VISIBLE = 'published_at IS NOT NULL';",
    ].join('\n');
    const args = ['--stdin', '--stdin-filename', 'src/registry/tags/tags.module.ts', '--format', 'json'];
    // In a single run, the parser would read the file from the disk instead.
    const env = { ...process.env, TSESTREE_SINGLE_RUN: 'false' };
    const { status, stdout } = spawnSync(program('eslint'), args, { cwd: PACKAGE_ROOT, env, input, encoding: 'utf8' });
    expect([status, ...JSON.parse(stdout)[0].messages.map(({ line, message }) => `${line} ${message}`)]).toEqual([
      1,
      '1 registry must not import from discovery, which is built on it.',
      '2 This import closes a circle: registry/tags → registry/installables → registry/tags.',
      '4 Take this condition from src/registry/access/visibility.ts.',
    ]);
  },
  COMPILE_TIMEOUT_MS,
);
