// The package keeps the compiled command for its next run. Each test has a copy of the package, so nothing else writes.
import { cpSync, readFileSync, statSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from '@jest/globals';
import { PACKAGE_ROOT } from '../../src/platform/package.js';
import { tempFolder } from '../support/folders.js';
import { tool } from '../support/packages.js';
import { useShed } from '../support/shed.js';
import { Cli, commandIn } from './cli.js';

const shed = useShed();
const SYNC = 'sync admin/sort --dest toolbox';

beforeAll(async () => {
  await shed.admin.publish(await shed.admin.create('sort'), tool('sort', '1'));
});

function copyOfPackage() {
  const root = tempFolder();
  for (const path of ['package.json', 'bin', 'dist/shed'])
    cpSync(join(PACKAGE_ROOT, path), join(root, path), { recursive: true });
  return { root, cli: new Cli(shed.anonymous, {}, commandIn(root)) };
}

test('the bytecode of a sync is used again, whatever flags of V8 the sync has set, unless it is cut short', async () => {
  const { root, cli } = copyOfPackage();
  const path = join(root, '.cache/bytecode/sync');
  await cli.ok(SYNC);
  const { ino, size } = statSync(path);
  await cli.ok(SYNC);
  expect(statSync(path).ino).toBe(ino);

  truncateSync(path, size >> 1);
  await cli.ok(SYNC);
  expect(statSync(path).ino).not.toBe(ino);
});

test('a new build is run in place of the bytecode, even if it has the same length', async () => {
  const { root, cli } = copyOfPackage();
  const bundle = join(root, 'dist/shed');
  expect(await cli.ok('search zqzqzq')).toContain('Nothing was found.');
  writeFileSync(bundle, readFileSync(bundle, 'utf8').replaceAll('Nothing was found.', 'Nothing was there.'));
  expect(await cli.ok('search zqzqzq')).toContain('Nothing was there.');
});

test('a package that cannot keep bytecode works without a word about it', async () => {
  const { root, cli } = copyOfPackage();
  writeFileSync(join(root, '.cache'), '');
  expect(await cli.run('search sort')).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('admin/sort'),
    stderr: '',
  });
});
