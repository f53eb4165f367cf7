import { beforeAll, expect, test } from '@jest/globals';
import { Cli, writeFiles } from '../cli/cli.js';
import { type Client, codes } from '../support/client.js';
import { type GitRepository, TestSource, useHost } from '../support/host.js';
import { setupCfg, tarball } from '../support/packages.js';
import { useShed } from '../support/shed.js';

const host = useHost();
const shed = useShed(() => host.allowed);
let lab: Client, repository: GitRepository;

const served = async (path: string) =>
  (await shed.anonymous.request('get', `/aiidalab/api/v1/${path}.json`).expect(200)).body;

beforeAll(async () => {
  lab = await shed.user('lab');
  repository = host.repository('bands');
  repository.commit({ 'README.md': 'Nothing yet' }, 'v0.1');
  repository.commit({ 'setup.cfg': setupCfg('Bands') }, 'v1.0');
  repository.commit(
    { '.aiidalab/setup.cfg': '[aiidalab]\ntitle = Bands 2\ndescription = From the folder\n' },
    'v2.0b1',
  );
  repository.commit({}, 'nightly');
});

test('apps.yaml is imported with its references and categories, and a bad app leaves the others alone', async () => {
  host.serve('/registry/categories.yaml', 'solids:\n  title: Solid state\n  description: Crystals.\n');
  host.serve(
    '/registry/parts.yml',
    'by/name:\n  viewer:\n    title: Viewer\n    description: Shows\n    categories: {$ref: "lists.json#/0"}\n',
  );
  host.serve('/registry/lists.json', [['solids']]);
  const archive = host.serve(
    '/viewer.tar.gz',
    tarball({ 'viewer-3/requirements.txt': '# Needs\nase>=3\n\n', 'viewer-3/start.md': '' }),
  );
  const apps = (requirement: string) => `
bands:
  releases:
    - "${repository.line('@main:')}"
    - url: ${repository.line('@v1.0')}
      environment: {python_requirements: [${requirement}]}
viewer:
  releases:
    - {url: "${archive}", version: 3.10, metadata: {$ref: "parts.yml#/by~1name/viewer"}}
lost:
  releases: [{url: x, metadata: {$ref: "${host.url}/absent.json"}}]
local:
  releases: {$ref: "file:///releases.json"}
circular: {$ref: "#/circular"}
odd:
  releases:
    - url: x
      metadata: {state: finished}
uncategorised:
  releases: [{url: x, metadata: {categories: [liquids]}}]
`;
  const source = await TestSource.add(lab, host.serve('/registry/apps.yaml', apps('old~=1.0')));
  expect(source.lines).toEqual([
    'warning lab/bands@nightly invalid-app',
    'warning lab/bands@v0.1 invalid-app',
    'published lab/bands@v1.0',
    'published lab/bands@v2.0b1',
    'published lab/viewer@3.10',
    ...['lost', 'local', 'circular', 'odd', 'uncategorised'].map((name) => `refused lab/${name} invalid-content`),
  ]);
  expect(source.run.log.at(-2)).toMatchObject({
    line: 18,
    message: expect.stringMatching(/^odd\.releases\.0\.metadata\.state: /),
  });

  expect(await served('apps_index')).toEqual({
    apps: { bands: { name: 'bands', categories: [] }, viewer: { name: 'viewer', categories: ['solids'] } },
    categories: { solids: { title: 'Solid state', description: 'Crystals.' } },
  });
  const newest = { title: 'Bands 2', description: 'From the folder', state: 'registered' };
  const urlOf = (tag: string) => repository.line(`@${repository.git('rev-parse', tag)}`);
  expect(await served('apps/bands')).toEqual({
    name: 'bands',
    metadata: newest,
    releases: {
      'v1.0': {
        url: urlOf('v1.0'),
        environment: { python_requirements: ['old~=1.0'] },
        metadata: {
          title: 'Bands',
          description: 'Plots 100% of the bands, à la carte',
          authors: 'First Lab, Second Lab',
          version: 'attr: app.version',
          state: 'development',
          categories: ['solids', 'utilities'],
          documentation_url: 'https://example.org/docs?page=1',
        },
      },
      'v2.0b1': {
        url: urlOf('v2.0b1'),
        metadata: newest,
        environment: { python_requirements: ['aiida-core~=2.2', 'numpy # For arrays'] },
      },
    },
  });
  expect((await served('apps/viewer')).releases['3.10']).toMatchObject({
    url: `${shed.url}/api/v1/installables/lab/viewer/revisions/3.10/archive`,
    environment: { python_requirements: ['ase>=3'] },
  });
  expect((await lab.read('/installables/lab/viewer/record/sources')).sources).toEqual([
    { kind: 'aiidalab', url: archive, fields: expect.arrayContaining(['synopsis', 'tags', 'title']) },
  ]);
  expect(await lab.read('/installables/lab/viewer')).toMatchObject({
    type: 'app',
    title: 'Viewer',
    synopsis: 'Shows',
    tags: ['Solid state'],
  });

  const { sha256 } = await lab.read('/installables/lab/bands/revisions/v1.0');
  host.serve('/registry/apps.yaml', apps('mended~=1.1'));
  expect((await source.visit()).changed).toBe(1);
  expect(await lab.read('/installables/lab/bands/revisions/v1.0')).toMatchObject({
    sha256,
    app: { environment: { python_requirements: ['mended~=1.1'] } },
  });
});

test('a yanked release is not offered, a namesake does not take an id, and an unknown app is no JSON', async () => {
  await lab.put('/installables/lab/bands/revisions/v2.0b1/yank', { reason: 'Early' }).expect(200);
  expect(Object.keys((await served('apps/bands')).releases)).toEqual(['v1.0']);
  await new Cli(shed.admin).ok(['publish', writeFiles({ 'setup.cfg': setupCfg('Rival') }), '--name', 'bands']);
  expect(Object.keys((await served('apps_index')).apps)).toEqual(['admin.bands', 'bands', 'viewer']);
  const titles = await Promise.all(
    ['bands', 'lab.bands', 'admin.bands'].map(async (id) => (await served(`apps/${id}`)).metadata.title),
  );
  expect(titles).toEqual(['Bands', 'Bands', 'Rival']);
  expect((await shed.anonymous.request('get', '/aiidalab/api/v1/apps/absent.json').expect(404)).type).toBe(
    'text/plain',
  );
});

test('setup.cfg gives the same in any encoding, case and line ending, and a bad field is left out', async () => {
  const path = await lab.create('saved', { type: 'app' });
  const clean = setupCfg('Saved');
  const { app } = await lab.publish(path, { 'setup.cfg': clean });
  for (const content of [
    clean.replaceAll('\n', '\r\n'),
    Buffer.from(`\uFEFF${clean}`, 'utf16le'),
    Buffer.from(clean, 'latin1'),
    clean.replace(/^(\w+) =/gm, (_, key) => `${key.toUpperCase()}:`),
  ]) {
    expect((await lab.publish(path, { 'setup.cfg': content })).app).toEqual(app);
  }
  const odd = await lab.publish(path, {
    'setup.cfg': '[aiidalab]\ntitle = Odd\nlogo = logo.png\n[options]\nzip_safe = no\n',
  });
  expect([odd.app.metadata, odd.warnings]).toMatchObject([{ title: 'Odd' }, [{ code: 'invalid-app', line: 3 }]]);
  expect(codes(await lab.publish(path, { 'setup.cfg': 'title = Lost\n' }))).toEqual(['unreadable-file']);
});

test("a bad line does not hold up an app's other lines", async () => {
  const lines = [repository.line('@gone:'), repository.line('-absent@:'), 'git+nonsense', repository.line('@v1.0')];
  const source = await TestSource.add(lab, host.serve('/mixed/apps.yaml', { mixed: { releases: lines } }));
  expect(source.run.log.map(({ outcome, code }) => code ?? outcome)).toEqual([
    'unknown-ref',
    'fetch-failed',
    'invalid-release-line',
    'published',
  ]);
});

test('references are limited for each app, and for all together', async () => {
  host.serve('/big/huge.json', Array(49_000).fill(1));
  host.serve('/big/large.json', Array(15_000).fill(1));
  const apps = Array.from({ length: 40 }, (_, n) => `app${n}: {$ref: ${n ? 'large' : 'huge'}.json}\n`).join('');
  const { run } = await TestSource.add(lab, host.serve('/big/apps.yaml', apps));
  const tooLarge = run.log.filter(({ message }) => message.includes('too large'));
  expect(tooLarge.map(({ line }) => line)).toEqual([1, 32, 33, 34, 35, 36, 37, 38, 39, 40]);
});

test('a release waits while a later line that would replace it is unreachable', async () => {
  const releases = [repository.line('@v1.0'), repository.line('@v2.0b1'), repository.line('-absent@v1.0')];
  const source = await TestSource.add(lab, host.serve('/waiting/apps.yaml', { waiting: { releases } }));
  expect(source.lines.filter((line) => line.startsWith('published'))).toEqual(['published lab/waiting@v2.0b1']);
});
