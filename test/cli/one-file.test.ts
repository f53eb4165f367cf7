// The command as a shed serves it: one file, far from the checkout and its node_modules.
import { execFile, execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { beforeAll, expect, test } from '@jest/globals';
import { sha256Of } from '../../src/formats/files.js';
import { PACKAGE_VERSION } from '../../src/platform/package.js';
import { useGpg } from '../support/gpg.js';
import { toolXml } from '../support/packages.js';
import { PASSWORD, useShed } from '../support/shed.js';
import { Cli, writeFiles } from './cli.js';

// The archive holds cut.xml, a tool `cut` of version 3.
const BZIP2 = Buffer.from(
  'QlpoOTFBWSZTWZOibCsAAHXbgMqQUAHfhwAgbiefQAgoIAB0GkRpkDQDQA0M1BKSA00aNAAAAyYfIIEcAgIUbuWRsVEgIKC15jTkquR59y2qIMQCGaSCXTNcvBzGRfz1tMJbawb/I4wkh8aVIXQpvZgUQiZUngREB+LuSKcKEhJ0TYVg',
  'base64',
);

const shed = useShed({ SHED_REQUIRE_LOGIN: 'true' });
const gpg = useGpg();
const get = (path: string) => shed.anonymous.request('get', path);

let command: Buffer;
let folder: string;

beforeAll(async () => {
  command = (await get('/cli/shed').expect(200)).body;
  folder = writeFiles({ shed: command, 'shed.sha256': (await get('/cli/shed.sha256').expect(200)).text });
});

test('sha256sum accepts the download', () => {
  expect(execFileSync('sha256sum', ['-c', 'shed.sha256'], { cwd: folder, encoding: 'utf8' })).toBe('shed: OK\n');
});

test('a copy is revalidated by its ETag, and a download can be resumed', async () => {
  const { headers, body } = await get('/cli/shed').set('Range', 'bytes=100-').expect(206);
  expect([headers.etag, sha256Of(body)]).toEqual([`"${sha256Of(command)}"`, sha256Of(command.subarray(100))]);
  for (const path of ['/cli/shed', '/cli/shed.sha256']) {
    const { headers } = await get(path);
    expect(headers['cache-control']).toContain('no-cache');
    await get(path).set('If-None-Match', headers.etag!).expect(304);
  }
});

test.each([undefined, 'module', 'commonjs'])('it runs by any name, below a package.json of type %s', async (type) => {
  const project = writeFiles(type ? { 'package.json': JSON.stringify({ type, version: '99.0.0' }) } : {});
  for (const name of ['shed', 'shed.js', 'shed.mjs', 'shed.cjs']) {
    const path = join(writeFiles({ [name]: { content: command, mode: 0o755 } }, join(project, 'bin')), name);
    const { stdout, stderr } = await promisify(execFile)(path, ['--version']);
    expect([name, stdout, stderr]).toEqual([name, `${PACKAGE_VERSION}\n`, '']);
  }
});

test('it has the commands of the whole package', async () => {
  const oneFile = new Cli(shed.anonymous, {}, join(folder, 'shed'));
  expect(await oneFile.ok('--help')).toBe(await new Cli(shed.anonymous).ok('--help'));
});

test.each(['serve', 'admin check', 'admin backup a.tar', 'admin restore a.tar', 'admin prune', 'admin import URL'])(
  '`shed %s` says what to install',
  async (words) => {
    const cli = new Cli(shed.anonymous, {}, join(folder, 'shed'));
    const { status, stderr } = await cli.run(words.replace('URL', shed.url));
    expect([status, stderr]).toEqual([
      1,
      expect.stringMatching(/^error: .*install.*galaxy-shed.*\[server-missing\]\n$/),
    ]);
  },
);

test('it signs up, publishes, signs, installs and locks', async () => {
  const cli = new Cli(shed.anonymous, { GNUPGHOME: gpg.home }, join(folder, 'shed'));
  const macros = '<macros><token name="@VERSION@">1.2</token></macros>';
  const files = {
    'sorter/.shed.yml': 'name: sorter\nowner: ada\ndescription: Sorts lines\n',
    'sorter/macros.xml': macros,
    'sorter/sort.xml': toolXml('sort', '@VERSION@').replace(
      '<description>',
      '<macros><import>macros.xml</import></macros>$&',
    ),
    'cutter.tar.bz2': BZIP2,
    'tools.yml': 'tools:\n- {owner: ada, name: sorter}\n- {owner: ada, name: cutter}\n',
  };
  writeFiles(files, cli.home);
  const fileOf = (path: string) => readFileSync(join(cli.home, path), 'utf8');

  await cli.ok('signup', `ada\nada@example.org\n${PASSWORD}\n`);
  await cli.ok('logout');
  expect(await cli.fails('search')).toContain('[login-required]');
  await cli.ok('login ada', `${PASSWORD}\n`);
  const key = gpg.generate();
  await cli.ok('key add -', gpg.export(key));

  expect(await cli.json('publish sorter --sign')).toMatchObject([{ version: '1.2', status: 'published' }]);
  expect(await cli.json('publish cutter.tar.bz2 --owner ada --name cutter')).toMatchObject([{ version: '3' }]);

  expect(await cli.ok('install ada/sorter --dest tools --require-signature')).toContain(`signed by ${key}`);
  expect(fileOf('tools/ada/sorter/1.2/macros.xml')).toBe(macros);
  expect(await cli.fails('install ada/cutter --dest other --require-signature')).toContain('[signature-required]');

  await cli.ok('lock tools.yml -o both.lock');
  await cli.ok('install --lock both.lock --dest locked');
  expect(fileOf('locked/ada/cutter/3/cut.xml')).toContain('<tool id="cut"');
  expect(fileOf('locked/tool_conf.xml')).toContain('ada/sorter/1.2/sort.xml');
});
