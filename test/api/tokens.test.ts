import { beforeAll, expect, test } from '@jest/globals';
import { type Client, refusal } from '../support/client.js';
import { tool } from '../support/packages.js';
import { useShed } from '../support/shed.js';

const shed = useShed();
let leader: Client, member: Client;
const inDays = (days: number) => new Date(Date.now() + days * 86_400_000).toISOString();
const create = (client: Client, owner: string, name: string) =>
  client.post('/installables', { owner, name, type: 'tool', synopsis: '' });

beforeAll(async () => {
  [leader, member] = [await shed.user('leader'), await shed.user('member')];
  await leader.post('/groups', { name: 'lab' }).expect(201);
  await leader.put('/groups/lab/members/member', { role: 'member' }).expect(200);
});

test('a token is shown once, stored as a hash, and ends when it is revoked or expires', async () => {
  const { body } = await leader.post('/tokens', { name: 'ci' }).expect(201);
  expect(body).toMatchObject({
    scopes: ['read', 'publish'],
    expiresAt: expect.stringContaining(inDays(90).slice(0, 7)),
  });
  expect(
    JSON.stringify([await leader.read('/tokens'), await shed.sql('SELECT * FROM api_tokens, audit_records')]),
  ).not.toContain(body.token);
  expect((await shed.as(body.token).read('/me')).token).toMatchObject({ id: body.id, name: 'ci' });

  await member.delete(`/tokens/${body.id}`).expect(404);
  await leader.delete(`/tokens/${body.id}`).expect(204);
  expect((await shed.as(body.token).get('/me').expect(401)).body.detail).toContain('revoked');

  const expiring = await leader.withToken({ name: 'old' });
  await shed.sql("UPDATE api_tokens SET expires_at = now() WHERE name = 'old'");
  expect((await expiring.get('/me').expect(401)).body.detail).toContain('expired');
  expect(await refusal(leader.post('/tokens', { name: 'x', expiresAt: inDays(-1) }))).toBe('400 invalid-request');
});

test('a token does only what its scopes and installables cover', async () => {
  const [mine, other] = [await leader.create('mine'), await leader.create('other')];
  const publisher = await leader.withToken({ scopes: ['publish'], installables: ['Leader/mine', 'lab/*'] });
  await publisher.publish(mine, tool('a', '1'));
  await create(publisher, 'lab', 'anything').expect(201);
  for (const request of [
    () => publisher.upload(other, tool('a', '1')),
    () => create(publisher, 'leader', 'third'),
    () => publisher.put(`${mine}/revisions/1/yank`, { reason: 'No' }),
  ]) {
    expect(await refusal(request())).toBe('403 insufficient-scope');
  }
  await (await leader.withToken({ scopes: ['yank'] })).put(`${mine}/revisions/1/yank`, { reason: 'Yes' }).expect(200);
});

test('a token cannot make one that does more or lasts longer', async () => {
  const parent = await leader.withToken({ scopes: ['manage', 'read'], expiresAt: inDays(1) });
  expect(await refusal(parent.post('/tokens', { name: 'x', scopes: ['publish'] }))).toBe('403 insufficient-scope');
  const { body } = await parent.post('/tokens', { name: 'x', scopes: ['read'], expiresAt: inDays(30) }).expect(201);
  expect(body.expiresAt).toBe((await parent.read('/me')).token.expiresAt);

  const limited = await leader.withToken({ scopes: ['manage', 'read'], installables: ['leader/mine'] });
  expect(await refusal(limited.post('/tokens', { name: 'x', scopes: ['read'] }))).toBe('403 insufficient-scope');
  expect(await refusal(leader.post('/tokens', { name: 'x', scopes: ['admin'] }))).toBe('403 forbidden');
});

test("a site admin's token has those powers only with the scope for them", async () => {
  const plain = await shed.admin.withToken({ scopes: ['read', 'publish', 'yank', 'manage'] });
  expect(await refusal(plain.get('/users'))).toBe('403 insufficient-scope');
  expect(await refusal(plain.upload('/installables/leader/mine', tool('a', '2')))).toBe('403 forbidden');
  expect(await refusal(plain.put('/users/admin/password', { password: 'a first password' }))).toBe(
    '403 insufficient-scope',
  );
  await (await shed.admin.withToken({ scopes: ['admin'] })).get('/users').expect(200);
});

test("a group's token acts only for the group, and only while its creator is a member", async () => {
  const own = await member.create('own');
  const token = await member.withToken({ group: 'lab' });
  const path = await token.create('lab/shared');
  expect((await token.publish(path, tool('a', '1'))).uploader).toBe('member');
  expect(await refusal(token.upload(own, tool('a', '1')))).toBe('403 forbidden');
  expect(await refusal(shed.admin.post('/tokens', { name: 'x', group: 'lab' }))).toBe('403 forbidden');

  const second = await member.withToken({ group: 'lab' });
  const { items } = await leader.read('/groups/lab/tokens');
  await leader.delete(`/tokens/${items[0].id}`).expect(204);
  await second.get('/me').expect(401);

  await leader.delete('/groups/lab/members/member').expect(204);
  expect(await refusal(token.upload(path, tool('a', '2')))).toBe('401 invalid-credential');
});
