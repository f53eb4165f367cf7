import { beforeAll, expect, test } from '@jest/globals';
import type { Client } from '../support/client.js';
import { useGpg } from '../support/gpg.js';
import { tool } from '../support/packages.js';
import { useShed } from '../support/shed.js';
import { Cli } from './cli.js';

const shed = useShed();
const gpg = useGpg();
const BINARY = Buffer.from([0, 27, 255]);
let lab: Client;
let cli: Cli;

beforeAll(async () => {
  lab = await shed.user('lab');
  cli = new Cli(lab, { GNUPGHOME: gpg.home });
  const path = await lab.create('trim');
  await lab.publish(path, tool('trim', '1', { 'data/a #?%.bin': BINARY }));
  await lab.publish(path, tool('trim', '2'), { message: 'Faster' });
  await lab.publish(await lab.create('other'), tool('other', '1'));
});

test('info, files, cat and diff', async () => {
  expect(await cli.ok('info lab/trim')).toMatch(/^2 +\S+ +lab +latest +Faster\n1 /m);
  expect(await cli.ok('info LAB/Trim@1')).toMatch(/Requires: +coreutils=9.1/);
  expect(await cli.json('files lab/trim@1')).toMatchObject([{ path: 'data/a #?%.bin' }, { path: 'trim.xml' }]);
  expect((await cli.run(['cat', 'lab/trim@1', 'data/a #?%.bin'])).bytes).toEqual(BINARY);
  expect(await cli.ok('diff lab/trim 1')).toMatch(
    /tool +trim +1 -> 2\nremoved data.*\(binary\).*\+<tool id="trim" name="trim" version="2"/s,
  );
});

test("users' text cannot drive the terminal", async () => {
  const description = 'a\x1b[2Jb\x9bc\u202ed';
  await cli.ok(['edit', 'lab/other', '--description', description, '--tags', 'One, Two']);
  expect(await cli.ok('info lab/other')).toMatch(/Tags: +One, Two.*a\\u001b\[2Jb\\u009bc\\u202ed/s);
  const json = await cli.ok('info lab/other --json');
  expect([JSON.parse(json).description, /[^\n -~]/.test(json)]).toEqual([description, false]);
});

test('a suite is created, found outdated, refreshed and signed', async () => {
  expect(await cli.fails('suite create lab/suite_x lab/trim lab/absent')).toContain('[missing-dependency]');
  await lab.get('/installables/lab/suite_x').expect(404);
  await cli.ok('suite create lab/suite_x lab/trim@1 lab/other --version 1.0');
  expect(await cli.ok('suite outdated lab/suite_x')).toMatch(/^MEMBER.*\nlab\/trim +1 +behind +2\n$/);
  expect(await cli.ok('dependents lab/trim')).toMatch(/lab\/suite_x@1.0 +1 +member/);

  const key = gpg.generate();
  await cli.ok('key add -', gpg.export(key));
  expect(await cli.json('suite refresh lab/suite_x --sign')).toMatchObject({
    version: '1.1',
    signatures: [{ fingerprint: key }],
  });
  expect(await cli.ok('suite show lab/suite_x')).toMatch(/lab\/trim +2 +latest/);
  expect(await cli.json('sign lab/suite_x@1.0')).toMatchObject({ version: '1.0', signed: true });
});

test('yank, replace, deprecate and quarantine, each undone', async () => {
  const admin = new Cli(shed.admin);
  await cli.ok('yank lab/trim@2 --reason Broken');
  await cli.ok('replace lab/trim@2 lab/other');
  await admin.ok('quarantine add lab/trim@2 --reason Malware');
  expect(await admin.ok('quarantine list')).toContain('lab/trim@2  Malware');
  expect(await cli.ok('info lab/trim@2')).toMatch(/Yanked: +Broken\nQuarantined: +Malware\nReplacement: +lab\/other@1/);
  expect(await cli.json('deprecate lab/trim --reason Old --successor lab/other')).toMatchObject({
    latest: '1',
    successor: { name: 'other' },
  });

  await admin.ok('quarantine lift lab/trim@2');
  await cli.ok('unyank lab/trim@2');
  expect(await cli.json('replace lab/trim@2 --undo')).toMatchObject({ replacement: null });
  expect(await cli.json('deprecate lab/trim --undo')).toMatchObject({ latest: '2', deprecated: false });
});

test('private revisions are released or discarded', async () => {
  for (const version of ['5', '6'])
    await lab.publish('/installables/lab/other', tool('other', version), { public: false });
  expect(await cli.ok('release lab/other@5-private1')).toBe('lab/other@5 is public.\n');
  await cli.ok('discard lab/other@6-private1');
  expect((await lab.read('/installables/lab/other/revisions')).items.map(({ version }) => version)).toEqual(['5', '1']);
});

test('access is granted, revoked and handed over', async () => {
  await shed.user('heir');
  await cli.ok('access grant lab/other heir');
  expect(await cli.ok('access list lab/other')).toBe('NAME  ROLE\nlab   controller\nheir  maintainer\n');
  await cli.ok('access grant lab/other heir --role admin');
  expect(await cli.ok('access grant lab/other heir')).toBe(
    'heir has the role maintainer on lab/other, in place of admin.\n',
  );
  await cli.ok('access revoke lab/other heir');
  expect((await lab.read('/installables/lab/other/grants')).total).toBe(0);
  expect(await cli.json('access hand-over lab/other heir')).toMatchObject({ owner: 'lab', controller: 'heir' });
});
