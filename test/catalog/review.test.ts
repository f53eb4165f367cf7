import { join } from 'node:path';
import { beforeAll, expect, test } from '@jest/globals';
import { PACKAGE_ROOT } from '../../src/platform/package.js';
import { Cli } from '../cli/cli.js';
import { type Client, codes, refusal } from '../support/client.js';
import { TestSource, useHost } from '../support/host.js';
import { dependencies, tool } from '../support/packages.js';
import { useShed } from '../support/shed.js';
import { readRoutes } from '../support/sweep.js';

const host = useHost();
const shed = useShed(() => ({ ...host.allowed, SHED_REQUIRE_REVIEW: 'true', SHED_RATE_LIMIT: 'off' }));
let author: Client, outsider: Client;

beforeAll(async () => {
  [author, outsider] = [await shed.user('author'), await shed.user('outsider')];
});

test('an installable under review is, in every read route, like one that does not exist, until it is approved', async () => {
  const values: [RegExp, string[]][] = [
    [/^(owner|user|maintainer|namespace|author)$/, ['author']],
    [/^(name|repository|q|filter|app)$/, ['fresh']],
    [/^(installableId|repository_id|tsr_id|revisionId|edit)$/, ['1']],
    [/^(id|alias)$/, ['author~fresh']],
    [/^type$/, ['GALAXY']],
    [/version|revision|reference|changeset|^from$|^to$/i, ['1.0']],
    [/^tag$/, ['zqtag']],
  ];
  const urls = [...(await readRoutes(shed, values, ['1'])), '/repos/author/fresh?cmd=heads'];
  const answersTo = async (client: Client) => {
    const answers: Record<string, string> = {};
    for (const url of urls) {
      const reply = await fetch(client.url + url, {
        headers: client.token ? { Authorization: `Bearer ${client.token}` } : {},
        redirect: 'manual',
      });
      answers[url] = `${reply.status} ${await reply.text()}`;
    }
    for (const [route, body] of [
      ['check', { pins: ['author/fresh@1.0'] }],
      ['resolve', { wanted: [{ owner: 'author', name: 'fresh' }, { toolId: 'fresh' }] }],
    ] as const) {
      answers[route] = (await client.post(`/locks/${route}`, body)).text;
    }
    return answers;
  };
  const before = [await answersTo(shed.anonymous), await answersTo(outsider)];

  const path = await author.create('fresh', { tags: ['zqtag', 'Statistics'] });
  const revision = await author.publish(path, tool('fresh', '1.0'), { version: '1.0' });
  expect([revision.public, revision.changeset, codes(revision)]).toEqual([false, null, ['awaits-review']]);
  await author.publish(path, tool('fresh', '2.0'), { version: '2.0', public: false });
  await author.patch(`${path}/annotations`, { audiences: ['students'] }).expect(200);
  await author.put(`${path}/deprecation`, { reason: 'Early' }).expect(200);
  await author.delete(`${path}/deprecation`).expect(200);
  expect([await answersTo(shed.anonymous), await answersTo(outsider)]).toEqual(before);
  expect(await refusal(outsider.post('/lists', { title: 'Peek', items: [{ owner: 'author', name: 'fresh' }] }))).toBe(
    '400 invalid-request',
  );
  expect((await author.read('/reviews')).items).toMatchObject([{ name: 'fresh', review: 'pending' }]);
  // Planemo looks up what it has just created.
  expect((await author.request('get', '/api/repositories?owner=author&name=fresh')).body).toHaveLength(1);

  await shed.admin.post('/reviews/author/fresh/approve').expect(200);
  const after = await answersTo(shed.anonymous);
  expect(urls.filter((url) => after[url] !== before[0][url]).length).toBeGreaterThan(50);
  expect((await shed.anonymous.read(`${path}/revisions`)).items).toMatchObject([
    { version: '1.0', sha256: revision.sha256 },
  ]);
  expect((await shed.anonymous.read('/changes')).items.map(({ action }) => action)).toEqual([
    'installable.create',
    'revision.publish',
  ]);
  expect((await author.publish(path, tool('fresh', '1.1'))).public).toBe(true);
  expect(await refusal(shed.admin.post('/reviews/author/fresh/reject', { reason: 'Late' }))).toBe(
    '409 not-under-review',
  );
});

test('a rejection says why, and can be answered', async () => {
  const path = await author.create('rough');
  await new Cli(shed.admin).ok('review reject author/rough --reason Untested');
  expect(await author.read(path)).toMatchObject({ review: 'rejected', reviewNote: 'Untested' });
  const { version } = await author.publish(path, tool('rough', '1'), { public: false });
  expect((await author.post(`${path}/revisions/${version}/release`).expect(200)).body.public).toBe(false);
  await author.post('/reviews/author/rough/resubmit').expect(200);
  expect(await refusal(author.post('/reviews/author/rough/approve'))).toBe('403 forbidden');
  expect((await shed.admin.post('/reviews/author/rough/approve').expect(200)).body).toMatchObject({
    review: null,
    latest: '1',
  });
});

test('a suite waits with its members, and follows them', async () => {
  const [theirs, admins] = [new Cli(author), new Cli(shed.admin)];
  await theirs.ok(['publish', '--recursive', join(PACKAGE_ROOT, 'examples')]);
  await author.publish(await author.create('examples/suite_outer'), dependencies('examples/suite_sequences'));
  expect(await admins.fails('review approve examples/suite_outer')).toMatch('is under review');
  await outsider.get('/installables/examples/suite_outer').expect(404);
  await admins.ok('review approve examples');
  expect(await new Cli(shed.anonymous).ok('install examples/suite_outer --dest tools')).toMatch('gc_content');
});

test("what a source brings in waits too, unless it is a site admin's", async () => {
  const url = host.serve('/toolinfo.json', {
    name: 'listed',
    title: 'Listed',
    description: 'Listed',
    url: 'https://example.org/',
  });
  const source = await TestSource.add(author, url);
  await TestSource.add(shed.admin, url);
  expect(await source.visit()).toMatchObject({ status: 'ok', unchanged: 1 });
  expect((await outsider.read('/installables?type=external')).items).toMatchObject([{ owner: 'admin' }]);
});

test('going back to older content under review is a new revision, and ends up as the latest', async () => {
  const path = await author.create('wavering');
  for (const text of ['good', 'bad', 'good']) await author.publish(path, tool('wavering', '1.0', { 'a.txt': text }));
  await new Cli(shed.admin).ok('review approve author/wavering');
  expect((await outsider.read(path)).latest).toBe('1.0-r3');
  expect((await outsider.get(`${path}/revisions/latest/files/a.txt`).buffer(true)).body.toString()).toBe('good');
});

test('a tag that was discarded under review can be mended', async () => {
  const repository = host.repository('mended');
  repository.commit(tool('mended', '1'), 'v1');
  const source = await TestSource.add(author, repository.line('@:'));
  await author.delete('/installables/author/mended/revisions/v1').expect(204);
  const commit = repository.commit(tool('mended', '1', { 'README.md': 'Better' }), 'v1');
  await source.visit();
  expect((await author.read('/installables/author/mended/revisions/v1')).origin.commit).toBe(commit);
});
