import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from '@jest/globals';
import { parse } from 'yaml';
import { Cli } from '../cli/cli.js';
import { type Client, codes, refusal } from '../support/client.js';
import { tool } from '../support/packages.js';
import { useShed } from '../support/shed.js';

const shed = useShed();
let keeper: Client, other: Client;
const item = (name: string, more: object = {}) => ({ owner: 'admin', name, ...more });
const create = async (fields: object) => `/lists/${(await keeper.post('/lists', fields).expect(201)).body.id}`;
const names = async (path: string) => (await keeper.read(path)).items.map(({ name }) => name);

beforeAll(async () => {
  [keeper, other] = [await shed.user('keeper'), await shed.user('other')];
  for (const name of ['one', 'two', 'three']) {
    const path = await shed.admin.create(name);
    for (const version of ['1', '2']) await shed.admin.publish(path, tool(name, version));
  }
  await shed.admin.publish(await shed.admin.create('unreleased'), tool('unreleased', '1'), {
    version: '1',
    public: false,
  });
});

test('a published list becomes a suite that installs, and a tool list', async () => {
  const cli = new Cli(keeper);
  const { id } = await cli.json(['list', 'create', 'Basics', 'admin/two', 'admin/one@1', '--publish']);
  const visitor = new Cli(other);
  expect(await visitor.ok(`list suite ${id} other/suite_basics`)).toBe('other/suite_basics@1 is published.\n');
  await visitor.ok('install other/suite_basics --dest tools');
  for (const file of ['one/1/one.xml', 'two/2/two.xml'])
    expect(existsSync(join(visitor.home, 'tools/admin', file))).toBe(true);
  expect((await other.post(`/lists/${id}/suite`, { name: 'suite_basics' }).expect(200)).body.outcome).toBe('unchanged');
  expect(await refusal(keeper.post(`/lists/${id}/suite`, { owner: 'other', name: 'suite_basics' }))).toBe(
    '403 forbidden',
  );
  expect(await refusal(keeper.post(`/lists/${id}/suite`, { owner: 'other', name: 'suite_new' }))).toBe('403 forbidden');

  const changeset = async (name: string, version: string) =>
    (await other.read(`/installables/admin/${name}/revisions/${version}`)).changeset;
  expect(parse(await visitor.ok(`list export ${id}`)).tools).toEqual([
    { name: 'two', owner: 'admin', tool_shed_url: shed.url, revisions: [await changeset('two', '2')] },
    { name: 'one', owner: 'admin', tool_shed_url: shed.url, revisions: [await changeset('one', '1')] },
  ]);
});

test('what cannot be installed is named, creates no suite, and can be skipped', async () => {
  const path = await create({ title: 'Mixed', items: [item('unreleased'), item('one')] });
  const { body } = await keeper.post(`${path}/suite`, { name: 'suite_mixed' }).expect(422);
  expect(body).toMatchObject({ code: 'not-installable', detail: 'admin/unreleased has no public revision.' });
  await keeper.get('/installables/keeper/suite_mixed').expect(404);
  expect(await refusal(keeper.get(`${path}/tool-list`))).toBe('422 not-installable');
  const suite = (await keeper.post(`${path}/suite`, { name: 'suite_mixed', skipUninstallable: true }).expect(201)).body;
  expect([suite.members.map(({ name }) => name), codes(suite)]).toEqual([['one'], ['left-out']]);
  // The list is private, and the suite is not.
  expect(JSON.stringify([suite, await other.read('/installables/keeper/suite_mixed')])).not.toContain('Mixed');
});

test('a private list is to others, site admins too, like one that does not exist', async () => {
  const path = await create({ title: 'zqsecret', comment: 'zqsecret', items: [item('three', { note: 'zqsecret' })] });
  const { id, edit } = await keeper.read(path);
  for (const client of [shed.anonymous, other, shed.admin, await keeper.withToken({ installables: ['keeper/*'] })]) {
    const ask = async (list: number, one: number) => {
      const replies = await Promise.all([
        ...['', '/tool-list'].map((below) => client.get(`/lists/${list}${below}`)),
        ...['', '/diff'].map((below) => client.get(`/edits/${one}${below}`)),
        client.patch(`/lists/${list}`, { title: 'Mine' }),
        client.delete(`/lists/${list}`),
        client.put(`/lists/${list}/items/admin/one`, {}),
        client.put(`/lists/${list}/featured`),
        client.post(`/lists/${list}/suite`, { name: 'suite_stolen' }),
        client.post(`/edits/${one}/undo`),
        client.put(`/edits/${one}/hidden`),
      ]);
      return replies.map(({ status, body }) => `${status} ${body.detail?.replace(/\d+/, 'N')}`);
    };
    expect(await ask(id, edit)).toEqual(await ask(9999, 9999));
    for (const route of ['/lists?q=zqsecret', '/lists?contains=admin/three', `/edits?list=${id}`]) {
      expect((await client.read(route)).total).toBe(0);
    }
  }
  expect(JSON.stringify(await shed.admin.read('/audit'))).not.toContain('zqsecret');
  expect((await keeper.read('/lists?mine=true&contains=admin/three')).items).toMatchObject([{ id, size: 1 }]);

  // Nor does publishing it show its drafts.
  const { body } = await keeper.patch(path, { title: 'Open', items: [item('three')], published: true }).expect(200);
  const seen = [await other.read(`/edits?list=${id}`), await other.read(`/edits/${body.edit}/diff`)];
  expect(seen[0].total).toBe(1);
  expect(JSON.stringify(seen)).not.toContain('zqsecret');
  expect(await refusal(other.patch(path, { title: 'Mine' }))).toBe('403 forbidden');
  expect(await refusal(other.post(`/edits/${body.edit}/undo`))).toBe('403 forbidden');
});

test('items keep their order, exist, and come once', async () => {
  const path = await create({ title: 'Ordered', items: [item('two'), item('ONE')] });
  await keeper.put(`${path}/items/admin/three`, { version: '1' }).expect(200);
  await keeper.put(`${path}/items/admin/two`, { note: 'First' }).expect(200);
  const { edit } = (await keeper.delete(`${path}/items/admin/one`).expect(200)).body;
  expect((await keeper.read(path)).items).toMatchObject([
    { name: 'two', note: 'First', version: null, installable: { latest: '2' } },
    { name: 'three', version: '1' },
  ]);
  await keeper.post(`/edits/${edit}/undo`).expect(200);
  expect(await names(path)).toEqual(['two', 'one', 'three']);
  await new Cli(keeper).ok(`list edit ${path.split('/')[2]} --order admin/three`);
  expect(await names(path)).toEqual(['three', 'two', 'one']);
  expect(await new Cli(keeper).fails(`list edit ${path.split('/')[2]} --order admin/other`)).toMatch('not on the list');

  const items = [item('absent'), item('one', { version: '9' }), item('unreleased', { version: '1' })];
  expect((await shed.admin.post('/lists', { title: 'Bad', items }).expect(400)).body.errors).toHaveLength(3);
  expect((await keeper.patch(path, { items: [item('one'), item('one')] }).expect(400)).body.detail).toMatch('twice');
  await keeper.delete(path).expect(204);
  await keeper.get(`/edits/${edit}`).expect(404);
});

test("a group's members share its lists, and do not overwrite each other", async () => {
  await keeper.post('/groups', { name: 'lab' }).expect(201);
  expect(await refusal(other.post('/lists', { owner: 'lab', title: 'Ours' }))).toBe('403 forbidden');
  await keeper.put('/groups/lab/members/other', { role: 'member' }).expect(200);
  const path = await create({ owner: 'lab', title: 'Ours' });
  const { edit: basedOn } = await other.read(path);
  await Promise.all([
    keeper.put(`${path}/items/admin/one`).expect(200),
    other.put(`${path}/items/admin/two`).expect(200),
  ]);
  expect((await names(path)).sort()).toEqual(['one', 'two']);
  expect(await refusal(other.patch(path, { items: [item('three')], basedOn }))).toBe('409 edit-conflict');

  const { edit } = (await other.put(`${path}/items/admin/one`, { note: 'Theirs' }).expect(200)).body;
  expect(await refusal(keeper.put(`${path}/items/admin/one`, { note: 'Mine' }))).toBe('409 edit-conflict');
  await keeper.put(`${path}/items/admin/one`, { note: 'Mine', basedOn: edit }).expect(200);
});

test('hiding the edit that published a list shows none of its drafts, and can be taken back', async () => {
  const path = await create({ title: 'zqdraft', description: 'zqdraft' });
  const { id, edit } = (await keeper.patch(path, { title: 'Rude', description: 'Rude', published: true })).body;
  await keeper.put(`${path}/items/admin/one`).expect(200);
  await shed.admin.put(`/edits/${edit}/hidden`).expect(200);
  expect(await other.read(path)).toMatchObject({ title: 'Untitled', description: '', size: 1 });
  for (const each of (await other.read(`/edits?list=${id}`)).items) {
    expect((await other.get(`/edits/${each.id}`)).text).not.toMatch(/zqdraft|Rude/);
  }
  await shed.admin.delete(`/edits/${edit}/hidden`).expect(200);
});

test('hiding a note leaves its item, with the note before', async () => {
  const path = await create({ title: 'Noted', published: true, items: [item('one', { note: 'Good' })] });
  const { edit } = (await keeper.put(`${path}/items/admin/one`, { note: 'Rude' }).expect(200)).body;
  await keeper.put(`${path}/items/admin/two`).expect(200);
  await shed.admin.put(`/edits/${edit}/hidden`).expect(200);
  expect((await other.read(path)).items).toMatchObject([{ name: 'one', note: 'Good' }, { name: 'two' }]);
});

test('site admins feature published lists, for as long as they are published', async () => {
  const path = await create({ title: 'Best', published: true });
  const featured = async () => (await shed.anonymous.read('/lists?featured=true')).items.map(({ title }) => title);
  await shed.admin.put(`${path}/featured`).expect(200);
  expect(await featured()).toEqual(['Best']);
  for (const published of [false, true]) await keeper.patch(path, { published }).expect(200);
  expect(await featured()).toEqual([]);
  const { id } = (await shed.admin.post('/lists', { title: 'Draft' }).expect(201)).body;
  expect(await refusal(shed.admin.put(`/lists/${id}/featured`))).toBe('409 not-published');
});

test("favourites are one's own", async () => {
  for (const name of ['one', 'two', 'two', 'three']) await keeper.put(`/me/favourites/admin/${name}`).expect(200);
  await keeper.delete('/me/favourites/admin/three').expect(200);
  expect([await names('/me/favourites'), (await other.read('/me/favourites')).total]).toEqual([['two', 'one'], 0]);
  expect(await keeper.read('/me/favourites/admin/one')).toEqual({ favourite: true });
  expect(await new Cli(keeper).ok('favourite')).toMatch(/admin\/two +2 +About two/);
});

test('a token that may only annotate neither sees nor changes lists and favourites', async () => {
  const path = await create({ title: 'Scoped' });
  const [annotator, curator] = [
    await keeper.withToken({ scopes: ['annotate'] }),
    await keeper.withToken({ scopes: ['curate'] }),
  ];
  await annotator.get(path).expect(404);
  expect(await refusal(annotator.put('/me/favourites/admin/one'))).toBe('403 insufficient-scope');
  await curator.patch(path, { title: 'Renamed' }).expect(200);
});

test('an unknown list gets advice about lists, and a write says whether it changed anything', async () => {
  expect((await other.get('/lists/9999').expect(404)).body.advice).toMatch('private to its owner');
  const path = await create({ title: 'Same' });
  for (const changed of [['list.items'], []]) {
    expect((await keeper.put(`${path}/items/admin/one`).expect(200)).body.changed).toEqual(changed);
  }
});
