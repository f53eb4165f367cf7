import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from '@jest/globals';
import { PACKAGE_ROOT } from '../../src/platform/package.js';
import type { Client } from '../support/client.js';
import { useGpg } from '../support/gpg.js';
import { dependencies, type Files, tarball, tool, toolXml } from '../support/packages.js';
import { useShed } from '../support/shed.js';
import { Cli, writeFiles } from './cli.js';

const shed = useShed({ SHED_MAX_ENTRIES: '20' });
const gpg = useGpg();
let author: Client;
let cli: Cli;

beforeAll(async () => {
  author = await shed.user('author');
  cli = new Cli(author, { GNUPGHOME: gpg.home });
});

/** Publishes a folder for each entry. Returns the rows as `owner/name@version status code`. */
async function publish(directories: Record<string, Files>, options = '') {
  const root = writeFiles({});
  for (const [name, files] of Object.entries(directories)) writeFiles({ '.shed.yml': '', ...files }, join(root, name));
  const { status, stdout } = await cli.run(`publish --recursive --json ${root} ${options}`.trim());
  const rows = JSON.parse(stdout);
  expect(status).toBe(rows.some((row) => row.status === 'refused') ? 1 : 0);
  return rows.map((row) => `${row.owner}/${row.name}@${row.version} ${row.status} ${row.code ?? ''}`.trim());
}

test('publishes the examples, members first; a dry run before and a second run after change nothing', async () => {
  const command = ['publish', '--recursive', join(PACKAGE_ROOT, 'examples')];
  expect(await cli.ok([...command, '--dry-run'])).toContain('4 published, 0 unchanged, 0 refused (dry run)');
  await author.get('/owners/examples').expect(404);

  const rows = await cli.json([...command, '-m', 'First']);
  expect(rows.map((row) => [row.name, row.version, row.status, row.warnings])).toEqual([
    ['count_reads', '1.0.0', 'published', []],
    ['gc_content', '1.0.0+galaxy0', 'published', []],
    ['reverse_complement', '1.0.0+galaxy0', 'published', []],
    ['suite_sequences', '1', 'published', []],
  ]);
  expect(rows[0].directory).toBe(join(PACKAGE_ROOT, 'examples/count_reads'));
  expect(await author.read('/groups/examples')).toMatchObject({ members: [{ name: 'author', role: 'admin' }] });
  expect(await author.read('/installables/examples/gc_content')).toMatchObject({
    synopsis: 'GC content of each sequence in a FASTA file',
    license: 'MIT',
    tags: ['Fasta Manipulation', 'Sequence Analysis'],
  });
  expect(await author.read('/installables/examples/suite_sequences/revisions/1')).toMatchObject({
    message: 'First',
    members: { length: 3 },
  });

  const { total } = await shed.admin.read('/audit');
  expect(await cli.ok(command)).toContain('0 published, 4 unchanged');
  expect((await shed.admin.read('/audit')).total).toBe(total);
  expect(readdirSync(cli.tmp)).toEqual([]);
});

test('a refused directory says why, leaves nothing behind, and does not stop the others', async () => {
  const owned = (yml: string) => ({ '.shed.yml': `owner: ghosts\n${yml}` });
  const foreign =
    '<repositories><repository owner="a1" name="b1" toolshed="https://other.example.org"/></repositories>';
  const rows = await publish({
    broken_yml: { '.shed.yml': 'name: [' },
    empty: owned(''),
    foreign: { ...owned(''), ...tool('f', '1'), 'repository_dependencies.xml': foreign },
    good: tool('good', '1'),
    include: { ...owned('include: [gone.xml]'), ...tool('i', '1') },
    large: { ...owned(''), ...Object.fromEntries(Array.from({ length: 21 }, (_, at) => [`${at}.txt`, ''])) },
    macro: { ...owned(''), 'm.xml': '<tool id="m" name="m"><macros><import>gone.xml</import></macros></tool>' },
    'odd name': { ...owned(''), ...tool('o', '1') },
    suite_absent: { ...owned(''), ...dependencies('author/good', 'author/absent') },
    suite_refused: { ...owned(''), ...dependencies('ghosts/macro') },
    twin_a: { ...owned('name: twin'), ...tool('a', '1') },
    twin_b: { ...owned('name: twin'), ...tool('b', '1') },
  });
  expect(rows.sort()).toEqual([
    'author/good@1 published',
    'ghosts/empty@null refused missing-include',
    'ghosts/foreign@null refused foreign-dependency',
    'ghosts/include@null refused missing-include',
    'ghosts/large@null refused archive-too-large',
    'ghosts/macro@null refused missing-macro-file',
    'ghosts/odd name@null refused invalid-request',
    'ghosts/suite_absent@null refused missing-dependency',
    'ghosts/suite_refused@null refused missing-dependency',
    'ghosts/twin@null refused duplicate-name',
    'ghosts/twin@null refused duplicate-name',
    'null/null@null refused invalid-shed-yml',
  ]);
  await author.get('/owners/ghosts').expect(404);
});

test('legacy dependencies go first, and a circle of them is no obstacle', async () => {
  const needs = (name: string) => ({
    'tool_dependencies.xml': `<tool_dependency><package name="p" version="1"><repository owner="author" name="${name}"/></package></tool_dependency>`,
  });
  const rows = await publish({
    a_user: tool('u', '1', needs('package_x')),
    package_x: needs('package_y'),
    package_y: needs('package_x'),
  });
  expect(rows).toEqual(['author/package_y@1 published', 'author/package_x@1 published', 'author/a_user@1 published']);
  expect((await author.read('/installables/author/a_user/revisions/1')).dependencies).toMatchObject([
    { name: 'package_x' },
  ]);
});

test('changed metadata is updated, but not by a dry run or a refused upload', async () => {
  const described = (synopsis: string, others = {}) => ({
    meta: tool('meta', '1', { '.shed.yml': `description: ${synopsis}`, ...others }),
  });
  const synopsis = async () => (await author.read('/installables/author/meta')).synopsis;
  await publish(described('One'));
  expect(await publish(described('Two', { x: '' }), '--dry-run')).toEqual(['author/meta@1-r2 published']);
  expect(await publish(described('Two', { x: '' }), '--version 1')).toEqual([
    'author/meta@null refused version-exists',
  ]);
  expect(await synopsis()).toBe('One');
  expect(await publish(described('Two'))).toEqual(['author/meta@1 unchanged']);
  expect(await synopsis()).toBe('Two');
});

test('a private suite pins the private members of its run, and publishing again makes all public', async () => {
  const directories = { secret: tool('secret', '2.0'), suite_secret: dependencies('author/secret') };
  expect(await publish(directories, '--private')).toEqual([
    'author/secret@2.0-private1 published',
    'author/suite_secret@1-private1 published',
  ]);
  expect((await shed.anonymous.read('/installables/author/suite_secret/revisions')).total).toBe(0);
  expect(await publish(directories)).toEqual(['author/secret@2.0 published', 'author/suite_secret@1 published']);
  expect((await author.read('/installables/author/suite_secret/revisions')).total).toBe(1);
});

test('a tarball is uploaded as it is, and a plain directory takes its name from the flags', async () => {
  const bytes = tarball(tool('packed', '3'));
  await cli.ok(['publish', join(writeFiles({ 'Packed.tar.gz': bytes }), 'Packed.tar.gz'), '--version', '1+x y']);
  expect(await author.bytes('/installables/author/packed/revisions/1%2Bx%20y/archive')).toEqual(bytes);
  const plain = await cli.ok(['publish', writeFiles(tool('plain', '1')), '--owner', 'Plain-Lab', '--name', 'plain']);
  expect(plain).toBe('published  plain-lab/plain@1\n');
});

test('a collection, or a directory with a misnamed .shed.yml, is not published under its own name', async () => {
  expect(await cli.fails(['publish', writeFiles({ '.shed.yaml': '' })])).toMatch(/Rename .*\.shed\.yaml/);
  expect(await cli.fails(['publish', join(PACKAGE_ROOT, 'examples')])).toMatch(/--recursive.*\[usage\]/);
});

test('--sign needs a known key before anything is created, and signs what the shed stores', async () => {
  const [key, unknown] = [gpg.generate(), gpg.generate()];
  await author.post('/users/author/keys', { armoredKey: gpg.export(key) }).expect(201);
  expect(await publish({ fresh: tool('fresh', '1') }, `--key ${unknown}`)).toEqual([
    'author/fresh@null refused invalid-signature',
  ]);
  await author.get('/installables/author/fresh').expect(404);

  await author.publish(await author.create('earlier'), tool('earlier', '1'));
  const directories = {
    earlier: tool('earlier', '1'),
    fresh: tool('fresh', '1'),
    suite_signed: dependencies('author/fresh'),
  };
  expect(await publish(directories, '--sign')).toEqual([
    'author/earlier@1 unchanged',
    'author/fresh@1 published',
    'author/suite_signed@1 published',
  ]);
  for (const name of Object.keys(directories)) {
    const path = `/installables/author/${name}/revisions/1`;
    const folder = writeFiles({
      archive: await author.bytes(`${path}/archive`),
      asc: await author.bytes(`${path}/signature`),
    });
    expect(String(gpg.run(['--status-fd', '1', '--verify', join(folder, 'asc'), join(folder, 'archive')]))).toContain(
      `VALIDSIG ${key}`,
    );
  }
});

test('without a credential, --json still gives rows', async () => {
  const { status, stdout, stderr } = await new Cli(shed.anonymous).run([
    'publish',
    '--json',
    writeFiles(tool('t', '1')),
  ]);
  expect([status, JSON.parse(stdout)]).toMatchObject([1, [{ status: 'refused', code: 'login-required' }]]);
  expect(stderr).toMatch(/^error: .*shed login.*\n$/);
});

test("a private tool's own words stay out of the synopsis until it is public", async () => {
  const directories = { hushed: { 'a.xml': toolXml('a', '1', { name: 'Unannounced' }) } };
  const synopsis = async () => (await shed.anonymous.read('/installables/author/hushed')).synopsis;
  await publish(directories, '--private');
  expect(await synopsis()).toBe('hushed');
  await publish(directories);
  expect(await synopsis()).toBe('Unannounced');
});

test("a dry run knows a token's limits, and a refused suite leaves no group behind", async () => {
  const narrow = new Cli(await author.withToken({ installables: ['author/*'] }));
  const folder = writeFiles(tool('fresh', '1'));
  const dryRun = (owner: string) => narrow.run(`publish ${folder} --name fresh --owner ${owner} --dry-run`);
  expect((await dryRun('author')).status).toBe(0);
  expect((await dryRun('absent')).stderr).toContain('[unknown-owner]');
  await author.post('/groups', { name: 'present' }).expect(201);
  expect((await dryRun('present')).stderr).toContain('[insufficient-scope]');

  const path = await author.create('twice');
  await author.publish(path, tool('twice', '1'));
  await author.publish(await author.create('suite_once'), dependencies('author/twice'));
  await author.publish(path, tool('twice', '2'));
  expect(await cli.fails('suite create absent/suite_x author/suite_once author/twice')).toContain(
    'conflicting-members',
  );
  await author.get('/owners/absent').expect(404);
});
