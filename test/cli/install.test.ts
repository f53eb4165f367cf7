import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from '@jest/globals';
import { folderOf } from '../../src/cli/install/layout.js';
import type { Client } from '../support/client.js';
import { tempFolder } from '../support/folders.js';
import { dependencies, noise, tool } from '../support/packages.js';
import { useShed } from '../support/shed.js';
import { Cli, flipByte, snapshot, snapshotLessLogs, writeFiles } from './cli.js';

// The response cache would go on serving an archive that is damaged on disk later.
const shed = useShed({ SHED_CACHE_MIB: '0' });
const newDest = () => join(tempFolder(), 'deep', 'tools');
let lab: Client;
let cli: Cli;
let first: string;
let member: { sha256: string; changeset: string };

beforeAll(async () => {
  lab = await shed.user('lab');
  cli = new Cli(shed.anonymous);
  await lab.publish(await lab.create('base'), tool('base', '1'));
  const files = tool('cut', '1.0+galaxy1', {
    'bin/run $1.sh': { content: 'echo', mode: 0o700 },
    ...dependencies('lab/base'),
  });
  member = await lab.publish(await lab.create('cut'), files);
  await lab.publish(await lab.create('suite_inner'), dependencies('lab/cut'));
  await lab.publish(await lab.create('suite_outer'), dependencies('lab/suite_inner'));
  first = newDest();
  await cli.ok(['install', 'lab/suite_outer', '--dest', first]);
});

test('a suite brings its nested members and their dependencies, and a tool_conf.xml that can be moved', () => {
  const tree = snapshot(first);
  expect(Object.keys(tree).filter((path) => !tree[path].endsWith('folder'))).toEqual([
    'lab/base/1/base.xml',
    'lab/cut/1.0+galaxy1/bin/run $1.sh',
    'lab/cut/1.0+galaxy1/cut.xml',
    'lab/cut/1.0+galaxy1/repository_dependencies.xml',
    'lab/suite_inner/1/repository_dependencies.xml',
    'lab/suite_inner/1/shed-suite.json',
    'lab/suite_outer/1/repository_dependencies.xml',
    'lab/suite_outer/1/shed-suite.json',
    'shed.lock',
    'tool_conf.xml',
  ]);
  expect(tree['lab/cut/1.0+galaxy1/bin/run $1.sh']).toMatch(/^755 /);
  expect(readFileSync(join(first, 'tool_conf.xml'), 'utf8')).toContain(
    '<toolbox tool_path="${tool_conf_dir}" is_shed_conf="false" monitor="true">\n' +
      '  <tool file="lab/base/1/base.xml"/>\n  <tool file="lab/cut/1.0+galaxy1/cut.xml"/>\n</toolbox>',
  );
});

test('a pin gives an identical tree after its member has moved on and been yanked, by name or by lock', async () => {
  await lab.publish('/installables/lab/cut', tool('cut', '2.0'));
  await lab.put('/installables/lab/cut/revisions/1.0+galaxy1/yank', { reason: 'Too slow' }).expect(200);
  const [second, third] = [newDest(), newDest()];
  const { status, stderr } = await cli.run(['install', 'lab/suite_outer@1', '--dest', second]);
  expect([status, stderr]).toEqual([0, 'warning: lab/cut@1.0+galaxy1: It is yanked: Too slow [yanked]\n']);
  expect(snapshotLessLogs(second)).toEqual(snapshotLessLogs(first));
  await cli.ok(['install', '--lock', join(first, 'shed.lock'), '--dest', third]);
  expect(snapshot(third)).toEqual(snapshot(first));
});

test('a large archive that is damaged on the shed is named as that, although its download breaks off', async () => {
  const files = tool('large', '1', { 'data.bin': noise('large', 600_000) });
  const { sha256 } = await shed.admin.publish(await shed.admin.create('large'), files);
  flipByte(shed.dataDir, sha256);
  expect(await cli.fails(['install', 'admin/large', '--dest', newDest()])).toContain(
    'admin/large@1 is damaged on the shed',
  );
});

test('a flipped byte in a stored archive fails the install, which leaves the destination as it was', async () => {
  const [fresh, used] = [newDest(), writeFiles({ 'mine.txt': 'mine' })];
  const before = snapshot(used);
  const mend = flipByte(shed.dataDir, member.sha256);
  try {
    for (const dest of [fresh, used]) {
      expect(await cli.fails(['install', 'lab/suite_outer', '--dest', dest])).toMatch(
        /^error: .*lab\/cut@1.0.*\[checksum-mismatch\]\n$/,
      );
    }
  } finally {
    mend();
  }
  expect(existsSync(join(fresh, '..'))).toBe(false);
  expect(snapshot(used)).toEqual(before);
});

test('installs add up, also side by side and at once, and repair what was edited', async () => {
  const [stepwise, atOnce] = [newDest(), newDest()];
  const names = [`lab/cut@${member.changeset}`, 'lab/cut@2.0'];
  await Promise.all(names.map((name) => cli.ok(['install', name, '--dest', stepwise])));
  await cli.ok(['install', ...names.toReversed(), '--dest', atOnce]);
  expect(readdirSync(join(stepwise, 'lab/cut'))).toEqual(['1.0+galaxy1', '2.0']);
  expect(snapshot(stepwise)).toEqual(snapshot(atOnce));

  writeFileSync(join(stepwise, 'lab/cut/2.0/cut.xml'), 'edited');
  const { warnings } = await cli.json(['install', '--lock', join(stepwise, 'shed.lock'), '--dest', stepwise]);
  expect(warnings).toMatchObject([{ code: 'files-restored', path: 'lab/cut/2.0' }]);
  expect(snapshot(stepwise)).toEqual(snapshot(atOnce));
});

test('of several builds of one tool version, Galaxy is given the last public one', async () => {
  const path = await lab.create('often');
  await lab.publish(path, tool('often', '1+galaxy0'), { public: false });
  for (let n = 1; n <= 10; n++) await lab.publish(path, tool('often', '1+galaxy0', { README: `${n}` }));
  const dest = newDest();
  const loadedAfter = async (...suffixes: string[]) => {
    const names = suffixes.map((suffix) => `lab/often@1+galaxy0${suffix}`);
    expect((await new Cli(lab).json(['install', ...names, '--dest', dest])).warnings[0].code).toBe('duplicate-tool');
    return readFileSync(join(dest, 'tool_conf.xml'), 'utf8').match(/(?<=often\/)[^/]*(?=\/)/g);
  };
  expect(await loadedAfter('-private1', '')).toEqual(['1+galaxy0']);
  expect(await loadedAfter('-r9', '-r10')).toEqual(['1+galaxy0-r10']);
});

test('a sign-in that has ended does not stand in the way, and a replacement is pointed out', async () => {
  await lab
    .put('/installables/lab/base/revisions/1/replacement', { owner: 'lab', name: 'cut', version: '2.0' })
    .expect(200);
  const [person, { token }] = [new Cli(shed.anonymous), await lab.withToken()];
  await person.ok('login --with-token', token);
  await shed.as(token).delete('/tokens/current').expect(204);
  const { status, stderr } = await person.run(['install', 'lab/base', '--dest', newDest()]);
  expect([status, stderr]).toEqual([0, expect.stringMatching(/^Your sign-in has ended.*\n.*replaced by lab\/cut@2.0/)]);
});

test.each(['tool_conf.xml', 'lab/base/1/notes.txt', 'lab/suite_outer'])(
  "someone's own %s is never overwritten",
  async (path) => {
    const dest = writeFiles({ [path]: 'mine' });
    const before = snapshot(dest);
    expect(await cli.fails(['install', 'lab/suite_outer', '--dest', dest])).toContain('[file-error]');
    expect(snapshot(dest)).toEqual(before);
  },
);

test.each([
  ['another sha256', (text: string) => text.replace(member.sha256, '0'.repeat(64)), 'lock-mismatch'],
  ['a path for a name', (text: string) => text.replace('"base"', '"../base"'), 'invalid-lock'],
  ['a later format', (text: string) => text.replace('"format": 1', '"format": 2'), 'invalid-lock'],
])('a lock with %s is refused', async (_, edit, code) => {
  const folder = writeFiles({ 'shed.lock': edit(readFileSync(join(first, 'shed.lock'), 'utf8')) });
  expect(await cli.fails(['install', '--lock', join(folder, 'shed.lock'), '--dest', join(folder, 'x')])).toContain(
    `[${code}]`,
  );
  expect(readdirSync(folder)).toEqual(['shed.lock']);
});

test('every version and owner gets a folder of its own', () => {
  const versions = ['1.0 β+x', 'a:b', 'a%3Ab', "$x'", '日'.repeat(99), '日'.repeat(100)];
  const folders = versions.map((version) => folderOf({ owner: 'shed.lock', name: 'x', version }));
  expect(folders.slice(0, 4)).toEqual(
    ['1.0 β+x', 'a%3Ab', 'a%253Ab', '%24x%27'].map((name) => `shed%2Elock/x/${name}`),
  );
  expect(new Set(folders).size).toBe(versions.length);
  expect(Math.max(...folders.map((folder) => Buffer.byteLength(folder)))).toBeLessThan(255);
});
