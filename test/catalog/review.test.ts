import { join } from 'node:path';
import { beforeAll, expect, test } from '@jest/globals';
import { PACKAGE_ROOT } from '../../src/platform/package.js';
import { Cli } from '../cli/cli.js';
import { type Client, codes, refusal } from '../support/client.js';
import { TestSource, useHost } from '../support/host.js';
import { dependencies, tool, toolXml } from '../support/packages.js';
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

/** Uploads a tool at version 1 whose file holds `text`. */
function submit(name: string, text: string, version = '1') {
  return author.publish(`/installables/author/${name}`, tool(name, version, { 'a.txt': text }));
}

async function statesOf(name: string) {
  const { items } = await author.read(`/installables/author/${name}/revisions`);
  return Object.fromEntries(
    items.map((each) => [each.version, each.public ? 'public' : each.held ? 'held' : 'private']),
  );
}

const reject = (name: string) => shed.admin.post(`/reviews/author/${name}/reject`, { reason: 'No' }).expect(200);
const resubmit = (name: string) => author.post(`/reviews/author/${name}/resubmit`).expect(200);
const approve = (name: string, body?: object) => shed.admin.post(`/reviews/author/${name}/approve`, body);

test.each([
  ['before', ['reject', 'mend', 'resubmit']],
  ['after', ['reject', 'resubmit', 'mend']],
  ['repeated', ['reject', 'repeat', 'mend', 'resubmit']],
  ['twice', ['reject', 'mend', 'reject', 'resubmit']],
])('a rejected archive does not go public with a mended one: %s', async (when, steps) => {
  const name = `mended_${when}`;
  const path = await author.create(name);
  await submit(name, 'rejected');
  const mend = () => submit(name, 'mended');
  const repeat = () => author.upload(path, tool(name, '1', { 'a.txt': 'rejected' })).expect(200);
  for (const step of steps) await { reject, resubmit, mend, repeat }[step]!(name);
  expect((await approve(name).expect(200)).body.released).toEqual([
    { heldAs: '1-private2', version: '1', warnings: [] },
  ]);
  expect(await statesOf(name)).toEqual({ '1': 'public', '1-private1': 'private' });
  expect((await outsider.bytes(`${path}/revisions/1/files/a.txt`)).toString()).toBe('mended');
});

test('a rejected archive is held again only when its maintainer asks for that', async () => {
  await author.create('insisted');
  await submit('insisted', 'same');
  await reject('insisted');
  expect((await approve('insisted', { dryRun: true }).expect(200)).body).toMatchObject({
    released: [],
    keptPrivate: ['1-private1'],
  });
  expect(await new Cli(shed.admin).ok('review approve author/insisted --dry-run')).toMatch(
    'Its type is tool.\n  1-private1 would stay private',
  );
  expect(await refusal(approve('insisted', { revisions: [{ version: '1-private1' }] }))).toBe('409 not-held');
  expect(await new Cli(author).ok('review resubmit author/insisted')).toMatch('Held for approval: 1-private1.');
  await approve('insisted').expect(200);
  expect(await statesOf('insisted')).toEqual({ '1': 'public' });
});

test('an approval releases only the revisions that it names, as they were read', async () => {
  const path = await author.create('named');
  const { version, sha256 } = await submit('named', 'read');
  const revisions = [{ version, sha256 }];
  await author.delete(`${path}/revisions/${version}`).expect(204);
  expect((await submit('named', 'swapped')).version).toBe(version);
  expect(await refusal(approve('named', { revisions }))).toBe('409 not-held');

  await author.delete(`${path}/revisions/${version}`).expect(204);
  await submit('named', 'read');
  await submit('named', 'unread', '2');
  expect((await approve('named', { revisions }).expect(200)).body).toMatchObject({
    outcome: 'approved',
    latest: '1',
    keptPrivate: ['2-private1'],
  });
  expect((await approve('named', { revisions }).expect(200)).body).toMatchObject({
    outcome: 'unchanged',
    released: [],
  });
  expect(await statesOf('named')).toEqual({ '1': 'public', '2-private1': 'private' });
});

test('an approval has a dry run, and is refused if an upload or a rejection has come since', async () => {
  const path = await author.create('watched');
  await submit('watched', 'one');
  await submit('watched', 'two');
  const rehearse = async () => (await approve('watched', { dryRun: true }).expect(200)).body;
  const first = await rehearse();
  expect(first.released.map((each) => [each.version, codes(each)])).toEqual([
    ['1', []],
    ['1-r2', ['rebuild', 'tool-not-bumped']],
  ]);
  await submit('watched', 'three', '2');
  expect(await refusal(approve('watched', { preview: first.preview }))).toBe('409 preview-changed');
  const second = await rehearse();
  await reject('watched');
  expect(await refusal(approve('watched', { preview: second.preview }))).toBe('409 preview-changed');
  await outsider.get(path).expect(404);

  await resubmit('watched');
  for (const outcome of ['approved', 'unchanged']) {
    expect((await approve('watched', { preview: second.preview }).expect(200)).body.outcome).toBe(outcome);
  }
  expect(codes(await outsider.read(`${path}/revisions/1-r2`))).toEqual(['rebuild', 'tool-not-bumped']);
});

test('holding a private revision is bound to its dry run too, and can be repeated', async () => {
  const path = await author.create('submitted');
  const release = (body: object) => author.post(`${path}/revisions/1-private1/release`, body);
  await author.publish(path, tool('submitted', '1'), { public: false });
  const { preview } = (await release({ dryRun: true }).expect(200)).body;
  expect(await refusal(release({ preview: 'another' }))).toBe('409 preview-changed');
  expect(await statesOf('submitted')).toEqual({ '1-private1': 'private' });
  for (let round = 0; round < 2; round++) expect((await release({ preview }).expect(200)).body.held).toBe(true);
  expect(await new Cli(author).ok('release author/submitted@1-private1')).toMatch('is held for review.');
});

test('the command lists what is held, and approves named revisions after a dry run', async () => {
  const cli = new Cli(shed.admin);
  await author.create('typed');
  await submit('typed', 'one');
  await submit('typed', 'two', '2');
  expect(await cli.ok('review list author')).toMatch(/author\/typed .* 1-private1 2-private1/);
  const command = 'review approve author/typed --revision 2-private1';
  const told = await cli.ok(`${command} --dry-run`);
  expect(told).toMatch('2 would be public (held as 2-private1)\n  1-private1 would stay private');
  expect(await cli.fails(`${command} --preview other`)).toMatch('Nothing was done');
  expect(await cli.fails('review approve author --revision 1')).toMatch('need OWNER/NAME');
  expect(await cli.ok(`${command} ${/--preview \w+/.exec(told)![0]}`)).toMatch('2 is public');
  expect(await statesOf('typed')).toEqual({ '1-private1': 'private', '2': 'public' });
});

test('a suite waits with its members, and follows them', async () => {
  const [theirs, admins] = [new Cli(author), new Cli(shed.admin)];
  await theirs.ok(['publish', '--recursive', join(PACKAGE_ROOT, 'examples')]);
  await author.publish(await author.create('examples/suite_outer'), dependencies('examples/suite_sequences'));
  expect(await admins.fails('review approve examples/suite_outer')).toMatch('is under review');
  expect(await admins.ok('review approve examples --dry-run')).toMatch('suite_outer cannot be checked until');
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

test('an approval is refused if the type has changed since its dry run', async () => {
  const path = await author.create('retyped', { type: 'external' });
  const { type, preview } = (await approve('retyped', { dryRun: true }).expect(200)).body;
  await author.put(`${path}/type`, { type: 'tool' }).expect(200);
  expect([type, await refusal(approve('retyped', { preview }))]).toEqual(['external', '409 preview-changed']);
});

test.each(['rejected', 'unticked'])('a skipped tag does not publish the files of one that was %s', async (fate) => {
  const name = `tag_${fate}`;
  const repository = host.repository(name);
  repository.commit({ ...tool(name, '1'), '.shed.yml': '' }, 'v1');
  repository.commit({ '.shed.yml': 'description: The same files' }, 'v2');
  const source = await TestSource.add(author, repository.line('@:'), { skipUnchanged: true });
  if (fate === 'rejected') await reject(name);
  repository.commit(tool(name, '2'), 'v3');
  await source.visit();
  await approve(name, fate === 'rejected' ? {} : { revisions: [{ version: 'v3' }] }).expect(200);
  await source.visit();
  expect(await statesOf(name)).toEqual({ v1: 'private', v3: 'public' });
});

test.each(['rejected', 'unticked'])(
  "a branch's head that was %s stays private until its files change",
  async (fate) => {
    const name = `head_${fate}`;
    const repository = host.repository(name);
    repository.commit({ ...tool(name, '1'), '.shed.yml': '' });
    const source = await TestSource.add(author, repository.line('@main'), { deriveVersion: true });
    if (fate === 'rejected') await reject(name);
    await source.visit();
    await approve(name, fate === 'rejected' ? {} : { revisions: [] }).expect(200);
    repository.commit({ '.shed.yml': 'description: The same files' });
    expect(await source.visit()).toMatchObject({ status: 'ok', unchanged: 1 });
    expect(await statesOf(name)).toEqual({ '1-private1': 'private' });
    repository.commit(tool(name, '2'));
    await source.visit();
    expect(await statesOf(name)).toEqual({ '1-private1': 'private', '2': 'public' });
  },
);

test('a suite from a source does not take a member that was left private along', async () => {
  const repository = host.repository('pinning');
  const files = { 'left/left.xml': toolXml('left', '1'), 'left/.shed.yml': '' };
  repository.commit(files, 'v1');
  const source = await TestSource.add(author, repository.line('@:'), { skipUnchanged: true });
  await approve('left', { revisions: [] }).expect(200);
  await author.create('suite_left');
  await approve('suite_left').expect(200);
  const members = '<repositories><repository owner="author" name="left"/></repositories>';
  repository.commit({ 'suite_left/.shed.yml': '', 'suite_left/repository_dependencies.xml': members }, 'v2');
  await source.visit();
  expect(source.lines).toEqual(['refused author/suite_left@v2 private-pin']);
  await author.post('/installables/author/left/revisions/v1/release').expect(200);
  await source.visit();
  expect([await statesOf('left'), await statesOf('suite_left')]).toEqual([{ v1: 'public' }, { v2: 'public' }]);
});
