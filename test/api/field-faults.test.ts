import { beforeAll, expect, test } from '@jest/globals';
import type { Test } from 'supertest';
import type { Client } from '../support/client.js';
import { tool } from '../support/packages.js';
import { PASSWORD, useShed } from '../support/shed.js';

// The trusts here are refused before their provider is asked anything.
const shed = useShed(() => ({ SHED_TRUSTED_ISSUERS: 'github=http://127.0.0.1:9/_services/token' }));
const SORT = '/installables/ada/sort';
let ada: Client;

beforeAll(async () => {
  ada = await shed.user('ada');
  await ada.publish(await ada.create('sort'), tool('sort', '2.0'));
  await ada.post('/groups', { name: 'lab' }).expect(201);
});

const signUp = (fields: object) =>
  shed.admin.post('/users', { name: 'new', email: 'new@example.org', password: PASSWORD, ...fields });
const trust = (fields: object) =>
  ada.post('/owners/ada/trusts', {
    provider: 'github',
    repository: 'lab/tools',
    repositoryId: '1',
    namespaceId: '2',
    ...fields,
  });
const deprecate = (name: string) =>
  ada.put(`${SORT}/deprecation`, { reason: 'Old', successor: { owner: 'ada', name } });

test.each<[string, string, () => Test]>([
  ['name', 'name-taken', () => signUp({ name: 'lab' })],
  ['name', 'name-taken', () => ada.post('/groups', { name: 'ada' })],
  ['email', 'email-taken', () => signUp({ email: 'ada@example.org' })],
  ['password', 'wrong-password', () => shed.anonymous.post('/auth/login', { name: 'nobody', password: PASSWORD })],
  [
    'currentPassword',
    'wrong-password',
    () => ada.put('/users/ada/password', { password: PASSWORD, currentPassword: 'x' }),
  ],
  ['user', 'not-found', () => ada.put('/groups/lab/members/nobody', {})],
  ['grantee', 'not-found', () => ada.put(`${SORT}/grants/nobody`, { role: 'admin' })],
  ['controller', 'not-found', () => ada.put(`${SORT}/controller`, { controller: 'nobody' })],
  ['successor', 'not-found', () => deprecate('nothing')],
  ['successor', 'cycle', () => deprecate('sort')],
  [
    'version',
    'not-found',
    () => ada.put(`${SORT}/revisions/2.0/replacement`, { owner: 'ada', name: 'sort', version: '3' }),
  ],
  ['signature', 'invalid-signature', () => ada.post(`${SORT}/revisions/2.0/signatures`, { signature: 'Ada' })],
  ['armoredKey', 'invalid-key', () => ada.post('/users/ada/keys', { armoredKey: 'ssh-ed25519 AAAA' })],
  ['group', 'forbidden', () => ada.post('/tokens', { name: 'ci', group: 'others' })],
  ['expiresAt', 'invalid-request', () => ada.post('/tokens', { name: 'ci', expiresAt: '2001-01-01T00:00:00Z' })],
  ['repository', 'invalid-request', () => trust({ repository: 'tools', workflow: 'publish.yml' })],
  ['workflow', 'invalid-request', () => trust({ workflow: 'publish' })],
])('a refusal of the field %s, as %s, names it', async (path, code, send) => {
  expect((await send()).body).toMatchObject({ code, errors: [{ code, path }] });
});

test('an item of a list is quoted, and no other value is', async () => {
  const token = await ada.post('/tokens', { name: 'ci', installables: ['ada/sort', 'x'.repeat(100)] }).expect(400);
  expect(token.body.errors).toMatchObject([
    { path: 'installables.1', message: `"${'x'.repeat(60)}…" must be owner/name or owner/*.` },
  ]);
  const { body } = await signUp({ password: 'secret' }).expect(400);
  expect(body.detail).toBe('password: must be at least 8 characters.');
});

test('only the advice for a revision speaks of private revisions', async () => {
  const adviceFor = async (path: string) => (await shed.anonymous.get(path).expect(404)).body.advice;
  expect(await adviceFor(`${SORT}/revisions/1.0`)).toContain('private revision');
  for (const path of ['/users/nobody', '/installables/ada/nothing']) {
    expect(await adviceFor(path)).toBe('Check the spelling.');
  }
  expect(await adviceFor('/lists/9')).toMatch(/^Check its number\. [^.]*\.$/);
});
