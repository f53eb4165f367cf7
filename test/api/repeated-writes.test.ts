// A write that changes nothing emits no event. Every event is in the audit log, so the log shows whether there was one.
import { beforeAll, expect, test } from '@jest/globals';
import type supertest from 'supertest';
import { useCiProviders } from '../support/ci-providers.js';
import type { Client } from '../support/client.js';
import { useGpg } from '../support/gpg.js';
import { useHost } from '../support/host.js';
import { tarball, tool } from '../support/packages.js';
import { PASSWORD, useShed } from '../support/shed.js';

const [host, gpg, ci] = [useHost(), useGpg(), useCiProviders()];
const shed = useShed(() => ({ ...host.allowed, ...ci.settings, SHED_REQUIRE_REVIEW: 'true', SHED_RUN_JOBS: 'false' }));
const PATH = '/installables/lab/sorter';
const REVISION = `${PATH}/revisions/1`;
const EVERY_EVENT = ['publish', 'yank', 'unyank', 'replace', 'quarantine', 'unquarantine']
  .map((name) => `revision.${name}`)
  .concat('installable.deprecate', 'installable.undeprecate');
const GUIDES = tarball({ 'pages/index.md': '# Home\n' });
let ada: Client, token: Client, key: string, signature: string;

/** These routes set no state that could be the same twice. */
const NOT_STATE_SETTING = {
  'PUT /api/v1/users/{user}/password': 'It ends the sessions each time.',
  'DELETE /api/v1/users/{user}/identities/{identity}': 'It needs a provider, so test/providers repeats it.',
  'PUT /api/tools/build_search_index': 'It only counts.',
};

type Write = [route: string, action: string | string[], send: () => PromiseLike<supertest.Response>];

const I = '/api/v1/installables/{owner}/{name}';
const R = `${I}/revisions/{version}`;
const admin = () => shed.admin;
const repository = (method: 'put' | 'post' | 'delete', part = '') => ada.request(method, `/api/repositories/1${part}`);

// The writes build on one another, in this order.
const WRITES: Write[] = [
  ['PATCH /api/v1/users/{user}', 'user.update', () => admin().patch('/users/bob', { moderator: true, disabled: true })],
  ['PUT /api/v1/users/{user}/email', 'user.email', () => ada.put('/users/ada/email', { email: 'new@example.org' })],
  [
    'PATCH /api/v1/users/{user}/mailbox',
    'user.notices',
    () => ada.patch('/users/ada/mailbox', { muted: ['token-expiry'] }),
  ],
  [
    'PATCH /api/v1/users/{user}/settings',
    'user.update',
    () => admin().patch('/users/bob/settings', { requireVersionBump: true }),
  ],
  ['DELETE /api/v1/tokens/{id}', 'token.revoke', () => ada.delete('/tokens/2')],
  ['DELETE /api/v1/tokens/current', 'token.revoke', () => token.delete('/tokens/current')],
  [
    'DELETE /api/v1/users/{user}/second-factor',
    'user.second-factor-off',
    () => admin().delete('/users/admin/second-factor'),
  ],
  [
    'DELETE /api/v1/groups/{group}/suspensions/{user}',
    'group.confirm-member',
    () => admin().delete('/groups/strict/suspensions/admin'),
  ],
  [
    'PUT /api/v1/groups/{group}/second-factor',
    'group.waive-second-factor',
    () => admin().put('/groups/strict/second-factor', { required: false }),
  ],
  [
    'PATCH /api/v1/groups/{group}',
    'group.update',
    () => ada.patch('/groups/lab', { description: 'A lab', website: null }),
  ],
  [
    'PUT /api/v1/groups/{group}/members/{user}',
    'group.set-member',
    () => ada.put('/groups/lab/members/bob', { role: 'admin' }),
  ],
  ['DELETE /api/v1/groups/{group}/members/{user}', 'group.remove-member', () => ada.delete('/groups/lab/members/bob')],
  ['PATCH /api/v1/users/{user}/quota', 'quota.set', () => admin().patch('/users/ada/quota', { bytes: 2 ** 40 })],
  ['PATCH /api/v1/users/{user}/quota', 'quota.set', () => admin().patch('/users/ada/quota', { bytes: null })],
  ['PATCH /api/v1/groups/{group}/quota', 'quota.set', () => admin().patch('/groups/lab/quota', { installables: 9 })],
  [
    'POST /api/v1/owners/{owner}/trusts',
    'trust.add',
    () => ada.post('/owners/lab/trusts', { provider: 'gitlab', repository: 'lab/tools' }),
  ],
  ['DELETE /api/v1/owners/{owner}/trusts/{trust}', 'trust.remove', () => ada.delete('/owners/lab/trusts/1')],
  [
    'PATCH /api/v1/owners/{owner}/trust-settings',
    'trust.only',
    () => ada.patch('/owners/ada/trust-settings', { trustedOnly: true }),
  ],
  [
    'PATCH /api/v1/owners/{owner}/trust-settings',
    'trust.only',
    () => ada.patch('/owners/ada/trust-settings', { trustedOnly: false }),
  ],
  ['POST /api/v1/users/{user}/keys', 'key.add', () => ada.post('/users/ada/keys', { armoredKey: gpg.export(key) })],
  ['POST /api/v1/groups/{group}/keys', 'key.add', () => ada.post('/groups/lab/keys', { armoredKey: gpg.export(key) })],

  [
    `POST ${I}/revisions`,
    ['revision.create', 'revision.hold'],
    () => ada.upload(PATH, tool('sort', '1'), { version: '1' }),
  ],
  [
    'POST /api/v1/reviews/{owner}/{name}/reject',
    'installable.reject',
    () => admin().post('/reviews/lab/sorter/reject', { reason: 'No tests' }),
  ],
  [
    'POST /api/v1/reviews/{owner}/{name}/resubmit',
    'installable.resubmit',
    () => ada.post('/reviews/lab/sorter/resubmit'),
  ],
  [
    'POST /api/v1/reviews/{owner}/{name}/approve',
    ['installable.approve', 'revision.publish'],
    () => admin().post('/reviews/lab/sorter/approve'),
  ],
  [
    `POST ${I}/revisions`,
    'revision.create',
    () => ada.upload(PATH, tool('sort', '2'), { version: '2', public: false }),
  ],
  [`POST ${R}/release`, 'revision.publish', () => ada.post(`${PATH}/revisions/2/release`)],
  [
    `POST ${I}/revisions`,
    'revision.create',
    () => ada.upload(PATH, tool('sort', '3'), { version: '3', public: false }),
  ],
  [`DELETE ${R}`, 'revision.discard', () => ada.delete(`${PATH}/revisions/3`)],
  [`POST ${R}/signatures`, 'revision.sign', () => ada.post(`${REVISION}/signatures`, { signature })],
  [`PUT ${R}/yank`, 'revision.yank', () => ada.put(`${REVISION}/yank`, { reason: 'Slow' })],
  [`PUT ${R}/yank`, 'revision.yank', () => ada.put(`${REVISION}/yank`, { reason: 'Wrong' })],
  [`DELETE ${R}/yank`, 'revision.unyank', () => ada.delete(`${REVISION}/yank`)],
  [
    `PUT ${R}/replacement`,
    'revision.replace',
    () => ada.put(`${REVISION}/replacement`, { owner: 'lab', name: 'sorter', version: '2' }),
  ],
  [`DELETE ${R}/replacement`, 'revision.replace', () => ada.delete(`${REVISION}/replacement`)],
  [`PUT ${R}/quarantine`, 'revision.quarantine', () => admin().put(`${REVISION}/quarantine`, { reason: 'Bad' })],
  [`DELETE ${R}/quarantine`, 'revision.unquarantine', () => admin().delete(`${REVISION}/quarantine`)],
  ['DELETE /api/v1/users/{user}/keys/{fingerprint}', 'key.revoke', () => ada.delete(`/users/ada/keys/${key}`)],
  ['DELETE /api/v1/groups/{group}/keys/{fingerprint}', 'key.revoke', () => ada.delete(`/groups/lab/keys/${key}`)],

  [
    `PATCH ${I}`,
    'installable.update',
    () => ada.patch(PATH, { license: 'MIT', homepage: null, tags: ['b', 'A'], authors: [{ name: 'The lab' }] }),
  ],
  [
    `PATCH ${I}`,
    'installable.update',
    () => ada.patch(PATH, { requireVersionBump: true, tags: ['a', 'B'], title: '' }),
  ],
  [`PUT ${I}/deprecation`, 'installable.deprecate', () => ada.put(`${PATH}/deprecation`, { reason: 'Old' })],
  [`DELETE ${I}/deprecation`, 'installable.undeprecate', () => ada.delete(`${PATH}/deprecation`)],
  [`PUT ${I}/grants/{grantee}`, 'installable.grant', () => ada.put(`${PATH}/grants/bob`, { role: 'admin' })],
  [`DELETE ${I}/grants/{grantee}`, 'installable.revoke', () => ada.delete(`${PATH}/grants/bob`)],

  ['PUT /api/repositories/{installableId}', 'installable.update', () => repository('put').send({ synopsis: 'Sorts' })],
  ['PUT /api/repositories/{installableId}/deprecated', 'installable.deprecate', () => repository('put', '/deprecated')],
  [
    'DELETE /api/repositories/{installableId}/deprecated',
    'installable.undeprecate',
    () => repository('delete', '/deprecated'),
  ],
  ...['allow_push', 'admins'].flatMap((role): Write[] => [
    [
      `POST /api/repositories/{installableId}/${role}/{grantee}`,
      'installable.grant',
      () => repository('post', `/${role}/bob`),
    ],
    [
      `DELETE /api/repositories/{installableId}/${role}/{grantee}`,
      'installable.revoke',
      () => repository('delete', `/${role}/bob`),
    ],
  ]),

  [
    'PUT /api/v1/vocabularies/{vocabulary}/{term}',
    'term.set',
    () => admin().put('/vocabularies/audiences/cats', { label: 'Cats' }),
  ],
  [
    'DELETE /api/v1/vocabularies/{vocabulary}/{term}',
    'term.remove',
    () => admin().delete('/vocabularies/audiences/cats'),
  ],
  [
    `PATCH ${I}/annotations`,
    'installable.annotate',
    () => ada.patch(`${PATH}/annotations`, { broken: { reason: 'It hangs' }, tester: true }),
  ],
  ['PUT /api/v1/edits/{edit}/patrolled', 'edit.patrol', () => admin().put('/edits/1/patrolled')],
  ['PUT /api/v1/edits/{edit}/hidden', ['installable.update', 'edit.hide'], () => admin().put('/edits/4/hidden')],
  ['DELETE /api/v1/edits/{edit}/hidden', 'edit.reveal', () => admin().delete('/edits/4/hidden')],
  ['POST /api/v1/edits/{edit}/revert', ['installable.update', 'edit.revert'], () => ada.post('/edits/1/revert')],
  [
    `PATCH ${I}/record`,
    ['installable.update', 'installable.annotate'],
    () => ada.patch(`${PATH}/record`, { record: { sponsor: 'A fund' }, annotations: { notes: 'Quick' } }),
  ],
  [`PUT ${I}/type`, 'installable.update', () => ada.put('/installables/lab/empty/type', { type: 'workflow' })],
  [`DELETE ${I}`, 'installable.delete', () => ada.delete('/installables/lab/empty')],
  ['PATCH /api/v1/lists/{list}', 'list.update', () => ada.patch('/lists/1', { published: true })],
  [
    'PUT /api/v1/lists/{list}/items/{owner}/{name}',
    'list.update',
    () => ada.put('/lists/1/items/lab/sorter', { note: 'Good' }),
  ],
  ['DELETE /api/v1/lists/{list}/items/{owner}/{name}', 'list.update', () => ada.delete('/lists/1/items/lab/sorter')],
  ['PUT /api/v1/lists/{list}/featured', 'list.feature', () => admin().put('/lists/1/featured')],
  ['DELETE /api/v1/lists/{list}/featured', 'list.unfeature', () => admin().delete('/lists/1/featured')],
  ['DELETE /api/v1/lists/{list}', 'list.delete', () => ada.delete('/lists/1')],
  ['PUT /api/v1/me/favourites/{owner}/{name}', 'user.favourites', () => ada.put('/me/favourites/lab/sorter')],
  ['DELETE /api/v1/me/favourites/{owner}/{name}', 'user.favourites', () => ada.delete('/me/favourites/lab/sorter')],
  ['PUT /api/v1/guides', 'guides.load', () => admin().put('/guides').attach('archive', GUIDES, 'guides.tar.gz')],
  ['DELETE /api/v1/guides', 'guides.remove', () => admin().delete('/guides')],

  ['PATCH /api/v1/sources/{source}', 'source.update', () => ada.patch('/sources/1', { everyMinutes: 120 })],
  ['POST /api/v1/sources/{source}/visits', [], () => ada.post('/sources/1/visits')],
  ['DELETE /api/v1/sources/{source}', 'source.delete', () => ada.delete('/sources/1')],
  ['PATCH /api/v1/webhooks/{webhook}', 'webhook.update', () => ada.patch('/webhooks/1', { active: false })],
  ['DELETE /api/v1/webhooks/{webhook}', 'webhook.delete', () => ada.delete('/webhooks/1')],
  [`PUT ${I}/controller`, 'installable.hand-over', () => ada.put(`${PATH}/controller`, { controller: 'ada' })],
  [
    'PUT /api/v1/owners/{owner}/controller',
    'installable.hand-over',
    () => admin().put('/owners/lab/controller', { controller: 'ada' }),
  ],
  ['DELETE /api/v1/mirror/misses', 'mirror.forget', () => admin().delete('/mirror/misses?owner=far&name=absent')],
];

beforeAll(async () => {
  ada = await shed.user('ada');
  await admin().post('/users', { name: 'bob', email: 'bob@example.org', password: PASSWORD }).expect(201);
  token = await ada.withToken();
  await ada.withToken();
  key = gpg.generate();
  signature = String(gpg.sign(key, tarball(tool('sort', '1'))));
  await ada.post('/groups', { name: 'lab' }).expect(201);
  await admin().post('/groups', { name: 'strict' }).expect(201);
  await shed.sql(`INSERT INTO second_factors VALUES ('admin', '', 0, '{}'); INSERT INTO second_factor_groups VALUES ('strict');
    UPDATE memberships SET suspended_at = now() WHERE group_name = 'strict'`);
  await ada.create('lab/sorter');
  await ada.create('lab/imported');
  // A row without a first edit keeps the numbers of the others' edits.
  await shed.sql(
    "INSERT INTO installables (owner, name, type, controller, synopsis, downloads) VALUES ('lab', 'empty', 'tool', 'lab', '', 0)",
  );
  await shed.sql("UPDATE installables SET read_only = true WHERE name = 'imported'");
  await shed.sql("INSERT INTO mirror_asks VALUES ('far', 'absent', 'repository', '', '', now(), now())");
  await ada.post('/lists', { title: 'Mine' }).expect(201);
  const url = host.serve('/toolinfo.json', []);
  await ada.post('/sources', { url }).expect(201);
  await ada.post('/webhooks', { owner: 'lab', url, events: EVERY_EVENT }).expect(201);
});

async function traces() {
  const [row] = await shed.sql(`SELECT ARRAY(SELECT action FROM audit_records ORDER BY id) AS actions,
    (SELECT count(*) FROM changes) AS changes, (SELECT count(*) FROM deliveries) AS deliveries,
    (SELECT count(*) FROM edits) AS edits, (SELECT max(updated_at) FROM installables) AS updated`);
  return row;
}

test.each(WRITES)('%s emits %s, and nothing when it is repeated', async (_, actions, send) => {
  const before = await traces();
  const { status, text } = await send();
  expect(status < 300 || text).toBe(true);
  const after = await traces();
  expect(after.actions.slice(before.actions.length)).toEqual([actions].flat());

  expect((await send()).status).toBeLessThan(500);
  expect(await traces()).toEqual(after);
});

test('every PUT, PATCH and DELETE is among them', async () => {
  const { paths } = await shed.anonymous.read('/openapi.json');
  const routes = Object.entries<object>(paths).flatMap(([path, methods]) =>
    Object.keys(methods).map((method) => `${method.toUpperCase()} ${path}`),
  );
  const covered = [...WRITES.map(([route]) => route), ...Object.keys(NOT_STATE_SETTING)];
  expect(routes.filter((route) => /^(PUT|PATCH|DELETE)/.test(route) && !covered.includes(route))).toEqual([]);
  expect(covered.filter((route) => !routes.includes(route))).toEqual([]);
});

test('of ten equal writes at once, one emits an event', async () => {
  const before = await traces();
  const tenTimes = (send: () => supertest.Test) => Promise.all(Array.from({ length: 10 }, () => send().expect(200)));
  await tenTimes(() => ada.put(`${REVISION}/yank`, { reason: 'At once' }));
  await tenTimes(() => ada.patch('/groups/lab', { description: 'At once' }));
  await tenTimes(() => admin().put('/vocabularies/audiences/dogs', { label: 'Dogs' }));
  expect((await traces()).actions.slice(before.actions.length)).toEqual(['revision.yank', 'group.update', 'term.set']);
});
