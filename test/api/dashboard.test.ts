import { beforeAll, expect, test } from '@jest/globals';
import { Cli } from '../cli/cli.js';
import type { Client } from '../support/client.js';
import { eventually, TestSource, useHost } from '../support/host.js';
import { dependencies, tool } from '../support/packages.js';
import { useShed } from '../support/shed.js';

const DAY_MS = 86_400_000;
const host = useHost();
const shed = useShed(() => host.allowed);
let ada: Client;
let bob: Client;

beforeAll(async () => {
  [ada, bob] = [await shed.user('ada'), await shed.user('bob')];
  await bob.post('/groups', { name: 'lab' }).expect(201);
  await bob.put('/groups/lab/members/ada', { role: 'member' }).expect(200);
  for (const name of ['own', 'given', 'suite_all']) await ada.create(name);
  for (const name of ['lab/shared', 'granted', 'through', 'handed', 'foreign']) await bob.create(name);
  await bob.put('/installables/bob/granted/grants/ada', { role: 'admin' }).expect(200);
  await bob.put('/installables/bob/through/grants/lab', { role: 'admin' }).expect(200);
  await bob.put('/installables/bob/handed/controller', { controller: 'ada' }).expect(200);
  await ada.put('/installables/ada/given/controller', { controller: 'bob' }).expect(200);
});

const ownOf = async (client: Client, query = '') =>
  (await client.read(`/me/installables?${query}`)).items.map(({ owner, name, role, routes }) =>
    [`${owner}/${name}`, role, ...routes.map(({ kind, group }) => `${kind} ${group ?? 'self'}`)].join(' '),
  );
const concernsOf = async (client: Client) =>
  (await client.read('/me/concerns')).items.map(({ kind, subject }) => `${kind} ${subject}`);
const inDays = (days: number) => new Date(Date.now() + days * DAY_MS).toISOString();

test('it lists what one can publish to by any route, and no more than the credential covers', async () => {
  expect(await ownOf(ada)).toEqual([
    'ada/own admin owner self',
    'ada/suite_all admin owner self',
    'bob/granted admin grant self',
    'bob/handed admin hand-over self',
    'bob/through maintainer grant lab',
    'lab/shared maintainer owner lab',
  ]);
  expect(await ada.read('/me/installables?q=BOB/&limit=1&offset=1')).toMatchObject({
    items: [{ name: 'handed' }],
    total: 3,
  });
  expect(await ownOf(await ada.withToken({ group: 'lab' }))).toEqual([
    'bob/through maintainer grant lab',
    'lab/shared maintainer owner lab',
  ]);
  expect(await ownOf(await ada.withToken({ scopes: ['read'], installables: ['ada/own'] }))).toHaveLength(1);
  expect(await ownOf(await ada.withToken({ scopes: ['curate'] }))).toEqual([]);
  expect([await ownOf(shed.admin), await concernsOf(ada)]).toEqual([[], []]);
});

test('private revisions and outdated suites are concerns until they are seen to', async () => {
  await ada.publish('/installables/ada/own', tool('own', '1'));
  await bob.publish('/installables/bob/foreign', tool('foreign', '1'));
  await ada.publish('/installables/ada/suite_all', dependencies('ada/own', 'bob/foreign'));
  await bob.publish('/installables/bob/foreign', tool('foreign', '2'), { public: false });
  expect(await concernsOf(ada)).toEqual([]);

  await ada.publish('/installables/ada/own', tool('own', '2'));
  await bob.put('/installables/bob/foreign/deprecation', { reason: 'Old' }).expect(200);
  await bob.publish('/installables/lab/shared', tool('shared', '1'), { public: false, version: 'trial' });
  expect((await ada.read('/me/concerns')).items).toMatchObject([
    { kind: 'suite-outdated', message: 'It pins ada/own@1 (behind), bob/foreign@1 (deprecated).' },
    { kind: 'private-revisions', installable: { owner: 'lab', name: 'shared' }, message: 'Not public: trial.' },
  ]);
  expect((await ada.read('/me/installables?q=suite')).items).toMatchObject([
    { latest: '1', concerns: [{ label: 'Outdated' }] },
  ]);
  expect(await new Cli(ada).ok('status --all')).toMatch(
    /bob\/through .* granted to lab\n.*Private revisions +lab\/shared +Not/s,
  );

  await ada.publish('/installables/ada/suite_all', dependencies('ada/own'));
  await ada.delete('/installables/lab/shared/revisions/trial').expect(204);
  expect(await new Cli(ada).ok('status')).toContain('Nothing needs your attention.');
});

test("a token that is about to expire concerns its user and its group's admins, until it is revoked", async () => {
  await ada.withToken({ name: 'laptop', expiresAt: inDays(13) });
  await ada.withToken({ name: 'later', expiresAt: inDays(15) });
  const ci = await ada.withToken({ name: 'ci', group: 'lab', expiresAt: inDays(1) });
  expect(await concernsOf(ada)).toEqual(['token-expiring ci', 'token-expiring laptop']);
  expect(await concernsOf(bob)).toEqual(['token-expiring ci', 'private-revisions bob/foreign']);
  expect(await concernsOf(ci)).toEqual([]);
  await shed.sql("UPDATE api_tokens SET expires_at = now() - interval '1 day' WHERE name = 'ci'");
  const { items } = await ada.read('/me/concerns');
  expect(items[0].label).toBe('Token expired');
  for (const { token } of items) await ada.delete(`/tokens/${token.id}`).expect(204);
  expect(await concernsOf(ada)).toEqual([]);
});

test('sources and webhooks in trouble concern those who manage them, and nobody else', async () => {
  const repository = host.repository('granted');
  repository.commit(tool('granted', '1'), 'v1');
  const failed = await TestSource.add(bob, repository.line('@absent:'), { name: 'granted' });
  await TestSource.add(bob, `${host.url}/his-own.json`);
  await TestSource.add(bob, repository.line('@:'), { owner: 'lab', paused: true });
  const hook = host.serve('/gone', (_, response) => response.writeHead(410).end());
  const { id } = (await ada.post('/webhooks', { url: hook }).expect(201)).body;
  await ada.post(`/webhooks/${id}/ping`).expect(202);
  await eventually(async () => (await ada.read(`/webhooks/${id}`)).pauseReason);
  const lasting = [`webhook-paused ${hook}`, `source-paused ${repository.line('@:')}`];
  expect(await concernsOf(ada)).toEqual([`source-failed ${failed.view.url}`, ...lasting]);
  expect((await ada.read('/me/concerns')).items[0].message).toContain('no branch "absent"');
  expect([await concernsOf(await ada.withToken()), await concernsOf(shed.admin)]).toEqual([[], []]);
  await failed.change({ url: repository.line('@main:') });
  expect(await concernsOf(ada)).toEqual(lasting);
});

test('the number of queries does not grow with the installables', async () => {
  const queries = () => shed.queriesOf(() => Promise.all([ownOf(bob), concernsOf(bob)]));
  const addSuite = async (name: string) => bob.publish(await bob.create(name), dependencies('bob/foreign'));
  await addSuite('suite_0');
  const few = await queries();
  for (const number of [1, 2, 3, 4, 5, 6, 7, 8]) await addSuite(`suite_${number}`);
  // The shed's jobs ask now and then too.
  expect(await queries()).toBeLessThan(few + 8);
});

test('held revisions and a rejection are concerns', async () => {
  await shed.restart({ SHED_REQUIRE_REVIEW: 'true' });
  const cleo = await shed.user('cleo');
  await cleo.publish(await cleo.create('fresh'), tool('fresh', '1'), { version: '1' });
  expect((await cleo.read('/me/concerns')).items).toMatchObject([
    { kind: 'held-revisions', message: 'Private until approved: 1.' },
  ]);
  await shed.admin.post('/reviews/cleo/fresh/reject', { reason: 'No tests' }).expect(200);
  expect((await cleo.read('/me/concerns')).items).toMatchObject([
    { kind: 'review-rejected', message: 'A site admin wrote: "No tests"' },
    { kind: 'private-revisions', message: 'Not public: 1.' },
  ]);
});
