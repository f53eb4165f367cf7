import { expect, test } from '@jest/globals';
import { useGpg } from '../support/gpg.js';
import { tool } from '../support/packages.js';
import { PASSWORD, useShed } from '../support/shed.js';

const shed = useShed();
const gpg = useGpg();

test('every kind of write leaves one record, and a refused write none', async () => {
  const author = await shed.user('author');
  const [path, suite, key] = ['/installables/lab/sorter', '/installables/lab/suite_all', gpg.generate()];
  const revision = `${path}/revisions/1`;
  const writes: [string, () => PromiseLike<unknown>][] = [
    ['group.create', () => author.post('/groups', { name: 'lab' })],
    ['group.update', () => author.patch('/groups/lab', { description: 'A lab' })],
    ['group.set-member', () => author.put('/groups/lab/members/admin', { role: 'member' })],
    ['group.remove-member', () => author.delete('/groups/lab/members/admin')],
    ['key.add', () => author.post('/groups/lab/keys', { armoredKey: gpg.export(key) })],
    ['tag.create', () => author.post('/tags', { name: 'Sorting' })],
    ['installable.create', () => author.create('lab/sorter')],
    ['installable.update', () => author.patch(path, { license: 'MIT' })],
    ['installable.grant', () => author.put(`${path}/grants/admin`, { role: 'admin' })],
    ['installable.revoke', () => author.delete(`${path}/grants/admin`)],
    ['installable.deprecate', () => author.put(`${path}/deprecation`, { reason: 'Old' })],
    ['installable.undeprecate', () => author.delete(`${path}/deprecation`)],
    ['revision.publish', () => author.upload(path, tool('sort', '1'))],
    ['revision.create', () => author.upload(path, tool('sort', '2'), { public: false })],
    ['revision.publish', () => author.post(`${path}/revisions/2-private1/release`)],
    ['revision.create', () => author.upload(path, tool('sort', '3'), { public: false })],
    ['revision.discard', () => author.delete(`${path}/revisions/3-private1`)],
    [
      'revision.sign',
      async () =>
        author.post(`${revision}/signatures`, {
          signature: String(gpg.sign(key, await author.bytes(`${revision}/archive`))),
        }),
    ],
    ['revision.yank', () => author.put(`${revision}/yank`, { reason: 'Slow' })],
    ['revision.unyank', () => author.delete(`${revision}/yank`)],
    ['revision.replace', () => author.put(`${revision}/replacement`, { owner: 'lab', name: 'sorter', version: '2' })],
    ['revision.quarantine', () => shed.admin.put(`${revision}/quarantine`, { reason: 'Bad' })],
    ['revision.unquarantine', () => shed.admin.delete(`${revision}/quarantine`)],
    ['installable.create', () => author.create('lab/suite_all')],
    [
      'revision.publish',
      () => author.post(`${suite}/suite-revisions`, { members: [{ owner: 'lab', name: 'sorter' }] }),
    ],
    ['installable.hand-over', () => author.put(`${suite}/controller`, { controller: 'admin' })],
    ['key.revoke', () => author.delete(`/groups/lab/keys/${key}`)],
    ['token.create', () => author.post('/tokens', { name: 'ci' })],
    ['token.revoke', () => author.delete('/tokens/1')],
    ['user.email', () => author.put('/users/author/email', { email: 'new@example.org' })],
    ['user.update', () => shed.admin.patch('/users/author', { siteAdmin: true })],
    ['user.password', () => author.put('/users/author/password', { password: PASSWORD, currentPassword: PASSWORD })],
  ];
  for (const [, write] of writes) await write();
  await shed.admin.upload(path, tool('sort', '9'), { version: '1' }).expect(409);

  const { items } = await shed.admin.read('/audit');
  expect(items.map((record) => record.action).reverse()).toEqual([
    'user.create',
    'user.create',
    ...writes.map(([action]) => action),
  ]);
  expect((await shed.admin.read(`${path}/audit?action=revision.yank`)).items).toMatchObject([
    { actor: 'author', owner: 'lab', name: 'sorter', version: '1', details: { reason: 'Slow' } },
  ]);
  expect((await shed.admin.read('/groups/lab/audit')).total).toBe(6);
});

test('a write whose record cannot be stored does not happen', async () => {
  shed.running.app.useLogger(false);
  await shed.sql('ALTER TABLE audit_records ADD CHECK (false) NOT VALID');
  const { body } = await shed.admin.upload('/installables/lab/sorter', tool('sort', '4')).expect(500);
  expect(body).toMatchObject({ code: 'internal-error', detail: 'An unexpected error occurred.' });
  await shed.admin.get('/installables/lab/sorter/revisions/4').expect(404);
});
