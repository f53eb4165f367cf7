import { beforeAll, describe, expect, test } from '@jest/globals';
import { Cli } from '../cli/cli.js';
import { type Client, refusal } from '../support/client.js';
import { TestSource, useHost } from '../support/host.js';
import { setupCfg, tarball, tool, toolXml } from '../support/packages.js';
import { useShed } from '../support/shed.js';

const host = useHost();
const shed = useShed(() => host.allowed);
let author: Client;

beforeAll(async () => {
  author = await shed.user('author');
});

const feedEnd = async () => (await shed.anonymous.read('/changes?after=now')).cursor;
const ask = async (source: TestSource, body: object) =>
  source.finished((await author.post(`${source.path}/visits`, body).expect(202)).body.id);
const start = (source: TestSource) => ask(source, { preview: source.run.preview });

/** Adds a paused source and starts it. The dry run must store nothing, and must log what the real visit then logs. */
async function foreseen(url: string, fields: object = {}) {
  const cursor = await feedEnd();
  const source = await TestSource.add(author, url, { paused: true, ...fields });
  const { log, unchanged, status } = source.run;
  expect([source.run.dryRun, await feedEnd()]).toEqual([true, cursor]);
  expect(await start(source)).toMatchObject({ dryRun: false, preview: null, log, unchanged, status });
  expect(await author.read(source.path)).toMatchObject({ paused: false });
  return source;
}

describe('a dry run tells what the visit then does', () => {
  test.each([true, false])('for a suite over several tags, with skipUnchanged: %s', async (skipUnchanged) => {
    const [north, south, suite] = ['north', 'south', 'suite'].map((name) => `${name}_${skipUnchanged}`);
    const repository = host.repository(suite);
    const members = [north, south].map((name) => `<repository owner="author" name="${name}"/>`).join('');
    const files = {
      ...Object.fromEntries([north, south].map((name) => [`${name}/tool.xml`, toolXml(name, '1')])),
      ...Object.fromEntries([north, south, suite].map((name) => [`${name}/.shed.yml`, ''])),
      [`${suite}/repository_dependencies.xml`]: `<repositories>${members}</repositories>`,
    };
    repository.commit(files, 'v1');
    repository.commit({ [`${south}/tool.xml`]: toolXml(south, '1', { command: 'other' }) }, 'v2');
    repository.commit({ 'notes.txt': '' }, 'v3');
    const { lines } = await foreseen(repository.line('@:'), { skipUnchanged });
    expect(lines).toContain(`warning author/${south}@v2 tool-not-bumped`);
    expect(lines.filter((line) => line.startsWith('published'))).toHaveLength(skipUnchanged ? 5 : 9);
  });

  test('for a version that is derived and taken', async () => {
    await author.publish(await author.create('derived'), tool('derived', '1'));
    const repository = host.repository('derived');
    repository.commit({ 'derived.xml': toolXml('derived', '1', { command: 'other' }) });
    const { lines } = await foreseen(repository.line('@main'), { deriveVersion: true });
    expect(lines).toContain('warning author/derived@1-r2 rebuild');
  });

  test('for an apps.yaml and a toolinfo.json', async () => {
    const url = host.serve('/app.tar.gz', tarball(setupCfg('App')));
    const apps = host.serve('/apps.yaml', { app: { releases: [{ url, version: '1.0' }] } });
    expect((await foreseen(apps)).lines).toEqual(['published author/app@1.0']);
    const record = { name: 'plates', title: 'Plates', description: 'Reads them', url: 'https://example.org/plates' };
    expect((await foreseen(host.serve('/toolinfo.json', record))).lines).toEqual(['created author/plates']);
  });
});

test('a paused source publishes nothing, until the dry run that is confirmed is still true', async () => {
  const repository = host.repository('moving');
  repository.commit(tool('moving', '1'), 'v1');
  const source = await TestSource.add(author, repository.line('@:'), { paused: true });
  const { preview } = source.run;
  expect(await source.visit()).toMatchObject({ dryRun: true, preview });

  repository.commit(tool('moving', '2'), 'v2');
  expect(await start(source)).toMatchObject({ dryRun: true, changed: 2 });
  expect(source.lines[0]).toMatch(/^warning .* preview-changed$/);
  expect(await refusal(author.post(`${source.path}/visits`, { preview }))).toBe('409 preview-changed');
  expect(await author.read(source.path)).toMatchObject({ paused: true });
  await author.get('/installables/author/moving').expect(404);

  // The tag moves after the dry run has been repeated, just as the real visit begins.
  host.gate = async () => {
    if ((await author.read(source.path)).paused) return;
    host.gate = () => undefined;
    repository.commit(tool('moving', '3'), 'v2');
  };
  await start(source);
  expect(source.lines).toEqual(['published author/moving@v1', 'refused author/moving@v2 preview-changed']);
  await source.visit();
  expect(source.lines).toEqual(['published author/moving@v2']);
});

test.each([
  ['skipped', '1', []],
  ['published', '2', ['published author/record_published@v2']],
])('a dry run tells that a tag which is %s would overwrite the record', async (fate, version, published) => {
  const name = `record_${fate}`;
  const repository = host.repository(name);
  const synopsis = async () => (await author.read(`/installables/author/${name}`)).synopsis;
  repository.commit({ ...tool(name, '1'), '.shed.yml': 'description: Old' }, 'v1');
  const source = await TestSource.add(author, repository.line('@:'), { skipUnchanged: true });
  repository.commit({ ...tool(name, version), '.shed.yml': 'description: New' }, 'v2');
  await ask(source, { dryRun: true });
  expect([source.lines, await synopsis()]).toEqual([[...published, `updated author/${name}`], 'Old']);
  expect(await start(source)).toMatchObject({ dryRun: false, status: 'ok' });
  expect(await synopsis()).toBe('New');
});

test('the command starts a source, makes dry runs, and calls a visit refused if all of it was', async () => {
  const [cli, repository] = [new Cli(author), host.repository('spoken')];
  repository.commit(tool('spoken', '1'), 'v1');
  const added = await cli.ok(['source', 'add', repository.url, '--kind', 'git']);
  const [, id] = /would be published +author\/spoken@v1 .*`shed source start (\d+)`/s.exec(added)!;
  expect(await cli.ok(`source start ${id}`)).toMatch(/^published +author\/spoken@v1/);
  repository.commit(tool('spoken', '2'), 'v2');
  expect(await cli.ok(`source visit ${id} --dry-run`)).toContain('ok (dry run): 1 would change, 1 unchanged');
  repository.commit(tool('spoken', '3'), 'v3');
  expect(await cli.fails(`source start ${id}`)).toContain('preview-changed');
  expect(await author.read('/installables/author/spoken')).toMatchObject({ latest: 'v1' });

  const broken = host.repository('broken');
  broken.commit({ '.shed.yml': 'include: [absent]\n', ...tool('broken', '1') }, 'v1');
  const { status, stdout } = await cli.run(['source', 'add', broken.line('@:')]);
  expect([status, stdout]).toEqual([1, expect.stringMatching(/Visit \d+, refused: 0 changed/)]);
  expect((await author.read('/sources')).items[0].lastVisit).toMatchObject({ status: 'partial', allRefused: true });
});

describe('the kind of a source', () => {
  // A guess fetches nothing.
  test.each([
    ['https://github.com/lab/tools', 'git+https://github.com/lab/tools@:'],
    ['WWW.GitHub.com/lab/tools/?tab=readme-ov-file#readme', 'git+https://github.com/lab/tools@:'],
    ['git@github.com:lab/tools.git', 'git+https://github.com/lab/tools.git@:'],
    ['https://github.com/lab/tools/issues/3', 'git+https://github.com/lab/tools@:'],
    ['https://github.com/lab/tools/tree/main/tools/my%20tool', 'git+https://github.com/lab/tools@main:#tools/my tool'],
    ['https://example.org/lab/tools/tree/main/sort', 'git+https://example.org/lab/tools@main:#sort'],
    ['https://github.com/lab/tools/tree/v1.2/sort', 'git+https://github.com/lab/tools@v1.2#sort'],
    ['https://github.com/lab/tools/blob/main/sort/sort.xml', 'git+https://github.com/lab/tools@main:#sort'],
    ['https://github.com/lab/tools/blob/main/sort/.shed.yml', 'git+https://github.com/lab/tools@main:#sort'],
    ['https://github.com/lab/tools/releases/tag/first', 'git+https://github.com/lab/tools@first'],
    ['https://gitlab.com/lab/team/tools', 'git+https://gitlab.com/lab/team/tools@:'],
    ['https://example.org/a/b/c/-/tree/1.0/sort?ref_type=heads', 'git+https://example.org/a/b/c@1.0:#sort'],
    ['https://codeberg.org/lab/tools/src/branch/main/sort', 'git+https://codeberg.org/lab/tools@main:#sort'],
    ['https://example.org/lab/tools/src/tag/first', 'git+https://example.org/lab/tools@first'],
    ['https://bitbucket.org/lab/tools/src/main/', 'git+https://bitbucket.org/lab/tools@main:'],
    ['https://example.org/tools.git@main:v1..', 'git+https://example.org/tools.git@main:v1..'],
    ['https://github.com/lab/tools@main:', 'git+https://github.com/lab/tools@main:'],
    ['git+https://example.org/tools', 'git+https://example.org/tools'],
  ])('is git for %s', async (address, url) => {
    expect(await author.read(`/sources/guess?url=${encodeURIComponent(address)}`)).toEqual({ kind: 'git', url });
  });

  test.each([
    ['https://github.com/lab/list/blob/main/apps.yaml', 'aiidalab', 'https://github.com/lab/list/raw/main/apps.yaml'],
    ['https://gitlab.com/a/b/-/blob/main/toolinfo.json', 'toolinfo', 'https://gitlab.com/a/b/-/raw/main/toolinfo.json'],
    ['https://codeberg.org/a/b/src/branch/main/t.json', 'toolinfo', 'https://codeberg.org/a/b/raw/branch/main/t.json'],
    ['https://github.com/lab/list/blob/main/toolinfo.json?raw=true', 'toolinfo'],
    ['https://github.com/lab/list/raw/main/toolinfo', 'toolinfo'],
    ['https://gitlab.com/api/v4/projects/1/repository/files/toolinfo.json/raw', 'toolinfo'],
    ['https://example.org/lab/tools', 'toolinfo'],
  ])('is that of a file for %s', async (address, kind, url = address) => {
    expect(await author.read(`/sources/guess?url=${encodeURIComponent(address)}`)).toEqual({ kind, url });
  });

  test('can be corrected, and nothing is published on a guess', async () => {
    const repository = host.repository('mistaken');
    repository.commit(tool('mistaken', '1'), 'v1');
    const source = await TestSource.add(author, repository.url);
    expect([source.view.kind, source.run.status]).toEqual(['toolinfo', 'failed']);
    expect(await source.change({ kind: 'git', skipUnchanged: true })).toMatchObject({ dryRun: true, changed: 1 });
    expect(await author.read(source.path)).toMatchObject({ kind: 'git', url: repository.line('@:'), paused: true });

    const { body } = await author.patch(source.path, { url: repository.line('@main:v1') }).expect(400);
    expect(body.errors).toMatchObject([{ path: 'url' }]);
    await source.change({ url: `${host.url}/other.json` });
    const changed = await author.read(source.path);
    expect([changed.kind, changed.skipUnchanged]).toEqual(['toolinfo', undefined]);
  });
});
