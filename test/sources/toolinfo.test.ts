import { beforeAll, expect, test } from '@jest/globals';
import { type Client, refusal } from '../support/client.js';
import { TestSource, useHost } from '../support/host.js';
import { dependencies, setupCfg, tool } from '../support/packages.js';
import { useShed } from '../support/shed.js';

const host = useHost();
const shed = useShed(() => host.allowed);
let institute: Client, visitor: Client, source: TestSource;

const PATH = '/installables/institute/plate-reader';
const record = (name: string, more: object = {}) => ({
  name,
  title: `The ${name}`,
  description: `Zqabout ${name}`,
  url: 'https://example.org/',
  ...more,
});
const FULL = record('Plate Reader', {
  description: 'Reads plates, à la carte.\n\nAnd more.',
  keywords: 'Zqlab, Statistics',
  author: 'First Lab, Second Lab',
  sponsor: ['A fund'],
  experimental: true,
  available_ui_languages: 'de',
  $language: 'de',
  user_docs_url: [
    { language: 'en', url: 'https://example.org/en' },
    { language: 'de', url: 'https://example.org/de' },
  ],
});

async function crawl(content: Parameters<typeof host.serve>[1]) {
  host.serve('/toolinfo.json', content);
  return source.visit();
}

beforeAll(async () => {
  [institute, visitor] = [await shed.user('institute'), await shed.user('visitor')];
  source = await TestSource.add(institute, host.serve('/toolinfo.json', FULL));
});

test('a record becomes an entry that is edited only at its source, while annotations stay open and survive', async () => {
  expect(await shed.anonymous.read(PATH)).toMatchObject({
    type: 'external',
    title: 'The Plate Reader',
    synopsis: 'Reads plates, à la carte.',
    homepage: 'https://example.org/',
    tags: ['Statistics', 'zqlab'],
    authors: [{ name: 'First Lab' }, { name: 'Second Lab' }],
    sponsor: 'A fund',
    state: 'development',
    languages: ['de'],
    documentationUrl: 'https://example.org/de',
  });
  const { edit: first } = await visitor.read(`${PATH}/record`);
  await visitor.patch(`${PATH}/annotations`, { notes: 'We use it daily' }).expect(200);
  for (const client of [institute, shed.admin])
    expect(await refusal(client.patch(PATH, { title: 'Mine' }))).toBe('403 read-only');
  expect(await source.visit()).toMatchObject({ unchanged: 1, log: [] });

  await crawl([{ ...FULL, title: 'Renamed', sponsor: undefined }]);
  expect(await shed.anonymous.read(PATH)).toMatchObject({
    title: 'Renamed',
    sponsor: null,
    annotations: { notes: 'We use it daily' },
  });
  expect(await refusal(institute.post(`/edits/${first}/revert`))).toBe('403 read-only');
  const rival = await TestSource.add(institute, host.serve('/rival.json', record('plate reader')));
  expect(rival.lines).toEqual(['refused institute/plate-reader name-taken']);
});

test('a bad record is reported by field and line, while its siblings load', async () => {
  const records = [
    FULL,
    record('odd', { repository: 'git@host:x', icon: 7 }),
    { ...record('bad'), url: undefined },
    record('ODD'),
  ];
  const { status, log } = await crawl(JSON.stringify(records).replaceAll('},{"name"', '},\n{"name"'));
  expect([
    status,
    ...log.map(({ outcome, line, message }) => [outcome, line, message.split(':')[0]].join(' ').trim()),
  ]).toEqual([
    'partial',
    'updated',
    'warning 2 1.repository',
    'warning 2 1.icon',
    'created',
    'refused 3 2.url',
    'refused 4 3.name',
  ]);
});

test.each([
  ['gone', (_, response) => response.writeHead(404).end()],
  ['failing', (_, response) => response.writeHead(500).end()],
  ['cut short', '[{"name": "odd"'],
  ['a web page', '<html></html>'],
  ['no record', 'null'],
  ['a record without a name', '{}'],
  ['an error with a name', { name: 'NotFoundError', message: 'Gone' }],
  ['broken in each record', [{ name: 'odd' }, { name: 'plate reader' }]],
])('a file that is %s removes nothing', async (_, content) => {
  const before = await shed.anonymous.read('/installables');
  expect((await crawl(content)).status).toMatch(/failed|partial/);
  expect(await shed.anonymous.read('/installables')).toEqual(before);
});

test('an entry that is no longer listed is deprecated, until it is again', async () => {
  const text = JSON.stringify([FULL, record('odd')], null, 2);
  await crawl([record('odd', { deprecated: true, replaced_by: 'https://example.org/new' })]);
  const reasons = async () =>
    (await shed.anonymous.read('/installables?sort=name')).items.map((entry) => entry.deprecationReason);
  expect(await reasons()).toEqual(['It is replaced by https://example.org/new', 'Its source no longer lists it.']);
  await crawl(text);
  expect(await reasons()).toEqual([null, null]);
  for (const saved of [
    Buffer.from(`\uFEFF${text}`, 'utf16le'),
    Buffer.from(text, 'latin1'),
    text.replaceAll('\n', '\r\n'),
  ]) {
    expect(await crawl(saved)).toMatchObject({ unchanged: 2, log: [] });
  }

  expect(await source.change({ url: host.serve('/moved.json', text) })).toMatchObject({ unchanged: 2, log: [] });
  await institute.delete(source.path).expect(204);
  expect(await reasons()).toEqual(['Its source was removed.', 'Its source was removed.']);
  source = await TestSource.add(institute, `${host.url}/moved.json`);
  expect(await reasons()).toEqual([null, null]);
});

test('Galaxy never sees an entry or an app, and nothing for Galaxy can pin one', async () => {
  const app = await institute.create('zqapp', { type: 'app', synopsis: 'Zqabout an app', tags: ['Statistics'] });
  const { changeset } = await institute.publish(app, { 'setup.cfg': setupCfg('App'), ...tool('zqtool', '1') });
  await institute.publish(await institute.create('real', { tags: ['Statistics'] }), tool('real', '1'));
  const asGalaxy = (path: string) => shed.anonymous.request('get', path);
  const { id: category } = await institute.read('/tags/Statistics');

  const lists = [
    '/api/repositories',
    '/api/repositories?page=1',
    '/api/repositories?q=institute',
    '/api/tools?q=institute',
  ];
  for (const path of [...lists, `/api/categories/${category}/repositories`, '/ga4gh/trs/v2/tools']) {
    const { text } = await asGalaxy(path).expect(200);
    expect([path, text.includes('real'), /zq|plate/i.test(text)]).toEqual([path, true, false]);
  }
  const { body: categories } = await asGalaxy('/api/categories');
  expect(categories.filter(({ name }) => /Statistics|zq/.test(name))).toMatchObject([{ repositories: 1 }]);
  for (const path of [PATH, app]) {
    const { id, name } = await institute.read(path);
    const query = `name=${name}&owner=institute&changeset_revision=${changeset}`;
    expect((await asGalaxy(`/api/repositories?${query}`)).body).toEqual([]);
    for (const route of [
      `/api/repositories/get_ordered_installable_revisions?${query}`,
      `/api/repositories/${id}`,
      `/api/repositories/${id}/metadata`,
      `/repository/get_ctx_rev?${query}`,
      `/ga4gh/trs/v2/tools/institute~${name}`,
    ]) {
      await asGalaxy(route).expect(404);
    }
    expect(await refusal(institute.upload('/installables/institute/real', dependencies(`institute/${name}`)))).toBe(
      '422 missing-dependency',
    );
  }
  await asGalaxy('/repos/institute/plate-reader?cmd=heads').expect(404);
  expect((await shed.anonymous.read('/installables?q=zqabout')).total).toBe(2);
});

test('our export can be read as a source', async () => {
  await institute
    .patch('/installables/institute/real', { title: 'Real', authors: [{ name: 'Lab, First' }] })
    .expect(200);
  const exported = await shed.anonymous.read('/toolinfo.json?type=tool');
  expect((await TestSource.add(visitor, host.serve('/copy.json', exported))).lines).toEqual([
    'created visitor/institute__real',
  ]);
  expect(await visitor.read('/installables/visitor/institute__real')).toMatchObject({
    title: 'Real',
    authors: [{ name: 'Lab, First' }],
    homepage: `${shed.url}/view/institute/real`,
  });
  expect((await shed.anonymous.read('/toolinfo.json')).map(({ name }) => name)).toEqual([
    'institute__zqapp',
    'institute__real',
  ]);
});

test('a huge name or list is cut, and the record loads', async () => {
  const huge = record(`a${'_'.repeat(1_000_000)}a`, { technology_used: Array(200_000).fill(1) });
  const { run } = await TestSource.add(visitor, host.serve('/huge.json', [huge]));
  expect([run.status, run.log.length, run.log.at(-1).outcome]).toEqual(['ok', 21, 'created']);
});

test('an empty list deprecates nothing, and says so', async () => {
  const listed = await TestSource.add(visitor, host.serve('/emptied.json', [record('lonely')]));
  host.serve('/emptied.json', '[]');
  await listed.visit();
  expect(listed.lines).toEqual(['warning visitor/lonely odd-entry']);
});
