import { execFile } from 'node:child_process';
import { appendFileSync, cpSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect, test } from '@jest/globals';
import { sha256Of } from '../../src/formats/files.js';
import { PACKAGE_ROOT } from '../../src/platform/package.js';
import { tempFolder } from '../support/folders.js';
import { useShed } from '../support/shed.js';
import { writeFiles } from './cli.js';

const shed = useShed();
const node = (cwd: string, ...args: string[]) => promisify(execFile)(process.execPath, args, { cwd });

/** Bundles a copy of the compiled package, in which the command ends by importing a module with this text. */
async function bundleCopy(addedModule?: string) {
  const root = tempFolder();
  for (const path of ['package.json', 'LICENSE', 'dist/src'])
    cpSync(join(PACKAGE_ROOT, path), join(root, path), { recursive: true });
  symlinkSync(join(PACKAGE_ROOT, 'node_modules'), join(root, 'node_modules'));
  if (addedModule) {
    writeFiles({ 'dist/src/cli/added.js': addedModule }, root);
    appendFileSync(join(root, 'dist/src/cli/main.js'), "if (process.argv[2] === 'help') await import('./added.js');");
  }
  await node(root, join(PACKAGE_ROOT, 'scripts/bundle/main.js'));
  return readFileSync(join(root, 'dist/shed'), 'utf8');
}

test('another folder builds the same bytes, which hold the licences and no path of this machine', async () => {
  const bundle = await bundleCopy();
  expect(sha256Of(bundle)).toBe(sha256Of(readFileSync(join(PACKAGE_ROOT, 'dist/shed'))));
  expect(bundle.includes(join(PACKAGE_ROOT, 'node_modules'))).toBe(false);
  // The package tar has minipass built in.
  for (const name of ['galaxy-shed', 'commander', 'openpgp', 'minipass'])
    expect([name, new RegExp(`^// ${name} [\\d.]+ \\(.+\\)\\n//\\n// \\s*\\S`, 'm').test(bundle)]).toEqual([
      name,
      true,
    ]);
});

test.each(['registry/publishing/archive-reader', 'ingest/sources/git/packer'])(
  'the worker %s has a bundle, which needs no other module of the shed',
  (name) => {
    const bundle = readFileSync(join(PACKAGE_ROOT, `dist/src/${name}.worker.bundle.mjs`), 'utf8');
    expect([bundle.includes('function serveTasks'), /^import .* from "\./m.test(bundle)]).toEqual([true, false]);
  },
);

test('a module behind import() is bundled with its packages, and runs only when it is imported', async () => {
  const added = `import { request } from 'undici';
    console.log('Health:', (await request('${shed.anonymous.url}/health')).statusCode);`;
  const folder = writeFiles({ shed: await bundleCopy(added) });
  expect((await node(folder, 'shed', 'help')).stdout).toContain('Health: 200');
  expect((await node(folder, 'shed', '--help')).stdout).not.toContain('Health:');
});

test.each([
  ["import '../registry/owners/owner.entities.js';", 'which is server code'],
  ["await import('../server/serve.js');", 'which is server code'],
  ["await import('../platform/config/settings.js');", 'which is server code'],
  ["import 'pg';", 'which is server code'],
  ["import 'no-such-package';", 'no-such-package'],
  ["import { PACKAGE_ROOT } from '../platform/package.js'; console.log(PACKAGE_ROOT);", 'PACKAGE_ROOT'],
  ['console.log(import.meta.url);', 'import.meta'],
])('the build fails on %s', async (added, reason) => {
  await expect(bundleCopy(added)).rejects.toMatchObject({ code: 1, stderr: expect.stringContaining(reason) });
});
