// A refusal names the author's own file, and its advice is followed here to the letter.
import { execFileSync } from 'node:child_process';
import { readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from '@jest/globals';
import type { Client } from '../support/client.js';
import { type Files, noise, tarball, tool } from '../support/packages.js';
import { useShed } from '../support/shed.js';
import { XZ_TOOL } from '../support/xz.js';
import { Cli, writeFiles } from './cli.js';

const WITH_DRAFT = tool('sort', '1', { 'old/draft.xml': '<tool id="draft">\n<command>a && b</command></tool>' });

const shed = useShed({ SHED_MAX_UPLOAD_MIB: '1', SHED_MAX_UNPACKED_MIB: '2' });
let ada: Client;
let cli: Cli;

beforeAll(async () => {
  ada = await shed.user('ada');
  cli = new Cli(ada);
});

const write = (folder: string, files: Files) => writeFiles(files, join(cli.home, folder));
const tar = (...args: string[]) => execFileSync('tar', args, { cwd: cli.home });

async function rowOf(command: string) {
  return JSON.parse((await cli.run(`${command} --json`)).stdout).at(-1);
}

/** Runs the tar command that the advice holds. */
function follow(advice: string, words: Record<string, string>) {
  const command = /`tar (.*?)`/.exec(advice)![1]!;
  tar(...command.replace(/[A-Z]{2,}/g, (word) => words[word]!).split(' '));
}

test('a tar.xz is published, served and installed as what it is', async () => {
  write('.', { 'paste-4.0.tar.xz': XZ_TOOL });
  expect(await rowOf('publish paste-4.0.tar.xz')).toMatchObject({ name: 'paste', version: '4', status: 'published' });
  const download = await ada.get('/installables/ada/paste/revisions/4/archive').expect(200);
  expect(download.headers['content-disposition']).toContain('paste-4.tar.xz');
  const manifest = (await ada.request('get', '/v2/ada/paste/manifests/4').buffer().expect(200)).body;
  expect(String(Buffer.isBuffer(manifest) ? manifest : JSON.stringify(manifest))).toContain('archive.v1.tar+xz');
  await cli.ok('install ada/paste --dest tools');
  expect(readFileSync(join(cli.home, 'tools/ada/paste/4/paste.xml'), 'utf8')).toContain('<tool id="paste"');
});

test('a tarball is named without its version, unless that is part of a valid name', async () => {
  const names = {
    'Bowtie2-2.5.1+galaxy0-r2.tar.gz': 'bowtie2',
    'cut_v1.2 (1).tgz': 'cut',
    'join-2-1+galaxy1.tar': 'join-2',
    'uniq.3.tar.gz': 'uniq',
    'mapper-2.tar.gz': 'mapper-2',
  };
  write('.', Object.fromEntries([...Object.keys(names), 'my tool.tgz'].map((file) => [file, tarball(tool('a', '1'))])));
  const rows = await cli.json(['publish', '--dry-run', ...Object.keys(names)]);
  expect(Object.fromEntries(rows.map(({ directory, name }) => [directory, name]))).toEqual(names);
  expect(await cli.fails(['publish', 'my tool.tgz'])).toMatch(/"my tool" must .*digit\. Give another with --name\./);
});

test.each([
  ['bare', {}],
  ['described', { '.shed.yml': 'description: Sorts\n' }],
  ['split', { '.shed.yml': 'auto_tool_repositories:\n  name_template: "split_{{ tool_id }}"\n' }],
])('a broken draft in a %s directory can be excluded', async (name, yml) => {
  write(name, { ...WITH_DRAFT, ...yml });
  const { errors, advice } = await rowOf(`publish ${name}`);
  expect([errors, advice]).toMatchObject([[{ path: 'old/draft.xml', line: 2 }], expect.stringContaining('`exclude`')]);
  write(name, { '.shed.yml': `${yml['.shed.yml'] ?? ''}exclude: [${errors[0].path}]` });
  expect(await rowOf(`publish ${name}`)).toMatchObject({ status: 'published' });
});

test('a broken draft in a tarball can be left out, as the command and the API advise', async () => {
  write('drafted', WITH_DRAFT);
  write('.', { 'drafted.tgz': tarball(WITH_DRAFT) });
  const { advice } = await rowOf('publish drafted.tgz');
  expect(advice).not.toContain('.shed.yml');
  const { body } = await ada.upload(await ada.create('drafted'), tarball(WITH_DRAFT)).expect(422);
  for (const each of [advice, body.advice]) {
    follow(each, { PATH: 'old/draft.xml', ARCHIVE: 'drafted.tgz', FOLDER: 'drafted' });
    await cli.ok('publish drafted.tgz');
  }
});

test('a tarball with an updated member and a link can be packed afresh', async () => {
  symlinkSync('sort.xml', join(write('updated', tool('sort', '1')), 'link.txt'));
  tar('-cf', 'updated.tar', '-C', 'updated', '.');
  tar('-rf', 'updated.tar', '-C', 'updated', 'sort.xml');
  const { errors, advice } = await rowOf('publish updated.tar');
  expect(errors.map(({ path }) => path)).toEqual(['link.txt', 'sort.xml']);
  follow(advice, { ARCHIVE: 'updated.tar', FOLDER: 'updated' });
  expect(await rowOf('publish updated.tar')).toMatchObject({ status: 'published' });
});

test.each([
  ['unpacks to more than 2 MiB', Buffer.alloc(3 * 2 ** 20), '3.0 MiB'],
  ['is larger than 1 MiB', noise('reads', 1.5 * 2 ** 20), '1.5 MiB'],
])('a directory whose archive %s is told its largest files', async (cause, content, size) => {
  write('heavy', tool('sort', '1', { 'test-data/reads.bam': content }));
  const { detail, advice } = await rowOf('publish heavy');
  expect(detail).toContain(
    `${cause}, which is the limit. The largest files found: test-data/reads.bam (${size}), sort`,
  );
  expect(advice).toContain('`exclude`');
});

test('a tool whose name makes it a suite is told so, and can say that it is none', async () => {
  write('suite_sort', tool('sort', '1'));
  const { detail, advice } = await rowOf('publish suite_sort');
  expect(detail).toContain('suite_sort is a suite');
  write('suite_sort', { '.shed.yml': /`(type: \w+)`/.exec(advice)![1]! });
  expect(await rowOf('publish suite_sort')).toMatchObject({ status: 'published' });
});

test('a type that takes no files is refused before an installable is created', async () => {
  write('elsewhere', tool('sort', '1', { '.shed.yml': 'type: external' }));
  expect(await rowOf('publish elsewhere')).toMatchObject({ detail: expect.stringMatching(/^.shed.yml: The type/) });
  await ada.get('/installables/ada/elsewhere').expect(404);
});

test("a suite's faults name .shed.yml or an option, never a generated file or a field", async () => {
  await ada.publish(await ada.create('member'), tarball(tool('member', '1')));
  await cli.ok('suite create ada/suite_all ada/member');
  const yml = 'owner: ada\nsuite:\n  name: suite_all\n  include_repositories: [{owner: ada, name: absent}]';
  write('declared', { '.shed.yml': yml });
  for (const [command, start] of [
    ['publish declared', 'ada/suite_all: .shed.yml:3: There is no installable ada/absent.'],
    ['suite create ada/suite_all ada/absent', 'There is no installable ada/absent.'],
    ['suite refresh ada/suite_all --only ada/other', '--only: ada/other is not a member'],
    ['suite refresh ada/suite_all --based-on a/b', "Option '--based-on"],
    [`suite create ada/suite_all ada/member --synopsis ${'x'.repeat(1001)}`, '--synopsis can have at most'],
  ]) {
    expect(await cli.fails(command!)).toContain(`error: ${start}`);
  }
});
