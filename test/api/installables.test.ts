import { beforeAll, describe, expect, test } from '@jest/globals';
import { type Client, refusal } from '../support/client.js';
import { tool } from '../support/packages.js';
import { useShed } from '../support/shed.js';

const shed = useShed();
let author: Client, heir: Client, helper: Client;

beforeAll(async () => {
  [author, heir, helper] = [await shed.user('author'), await shed.user('heir'), await shed.user('helper')];
  await heir.post('/groups', { name: 'lab' }).expect(201);
  await heir.put('/groups/lab/members/helper', { role: 'member' }).expect(200);
});

describe('an installable', () => {
  test('is created once, for oneself or a group that one is in', async () => {
    const fields = { owner: 'Author', name: 'Sorter', type: 'tool', synopsis: ' Sorts\n lines ', license: 'MIT' };
    expect((await author.post('/installables', fields).expect(201)).body).toMatchObject({
      owner: 'author',
      name: 'sorter',
      synopsis: 'Sorts lines',
      latest: null,
    });
    expect(await refusal(author.post('/installables', fields))).toBe('409 name-taken');
    expect(await refusal(author.post('/installables', { ...fields, owner: 'lab' }))).toBe('403 forbidden');
    expect(await refusal(author.post('/installables', { ...fields, owner: 'nobody' }))).toBe('404 not-found');
    await helper.post('/installables', { ...fields, owner: 'lab' }).expect(201);
    expect(await author.read('/installables/AUTHOR/SORTER')).toMatchObject({ license: 'MIT', role: 'admin' });
  });

  test.each(['a', '_lead', 'with.dot', 'with space', 'repos', 'é', 'x'.repeat(81)])(
    'cannot be named %j',
    async (name) => {
      const { body } = await author
        .post('/installables', { owner: 'author', name, type: 'tool', synopsis: '' })
        .expect(400);
      expect(body.errors).toMatchObject([{ path: 'name' }]);
    },
  );

  test('keeps the fields that a change leaves out, and its name and type for good', async () => {
    const { body } = await author.patch('/installables/author/sorter', { homepage: 'https://example.org' }).expect(200);
    expect(body).toMatchObject({ homepage: 'https://example.org', license: 'MIT' });
    for (const change of [{ name: 'other' }, { type: 'suite' }])
      await author.patch('/installables/author/sorter', change).expect(400);
  });

  test('can be deprecated for a successor, though not in a circle, and still installs', async () => {
    const [old, next] = [await author.create('old'), await author.create('next')];
    await author.publish(old, tool('a', '1'));
    const { body } = await author
      .put(`${old}/deprecation`, { reason: 'Merged', successor: { owner: 'author', name: 'next' } })
      .expect(200);
    expect(body).toMatchObject({
      deprecated: true,
      deprecationReason: 'Merged',
      successor: { owner: 'author', name: 'next' },
    });
    expect(
      await refusal(author.put(`${next}/deprecation`, { reason: 'Back', successor: { owner: 'author', name: 'old' } })),
    ).toBe('409 cycle');
    expect((await shed.anonymous.read(`${old}/revisions/latest/install-plan`)).revisions).toMatchObject([
      { deprecationReason: 'Merged' },
    ]);
    expect((await author.delete(`${old}/deprecation`).expect(200)).body).toMatchObject({
      deprecated: false,
      successor: null,
    });
  });
});

describe('tags', () => {
  test("start as the Tool Shed's 57 categories", async () => {
    const { total, items } = await shed.anonymous.read('/tags');
    expect([total, items[0].name]).toEqual([57, 'Assembly']);
  });

  test('are free text, matched without regard to case', async () => {
    const path = await author.create('tagged', { tags: ['chip-SEQ', 'Écologie / eau', 'écologie  /  EAU'] });
    expect((await author.read(path)).tags).toEqual(['ChIP-seq', 'Écologie / eau']);
    expect(await shed.anonymous.read(`/tags/${encodeURIComponent('ÉCOLOGIE / EAU')}`)).toMatchObject({
      installables: 1,
    });
    expect(await refusal(author.post('/tags', { name: 'rna' }))).toBe('409 name-taken');
    expect((await author.patch(path, { tags: [] }).expect(200)).body.tags).toEqual([]);
  });
});

describe('access', () => {
  test('is granted to users and groups, and taken away', async () => {
    const path = await author.create('shared');
    const roles = () => Promise.all([heir, helper].map(async (client) => (await client.read(path)).role));
    expect(await roles()).toEqual([null, null]);
    await author.put(`${path}/grants/lab`, { role: 'maintainer' }).expect(200);
    expect(await roles()).toEqual(['maintainer', 'maintainer']);
    await author.put(`${path}/grants/lab`, { role: 'admin' }).expect(200);
    expect(await roles()).toEqual(['admin', 'maintainer']);
    await helper.publish(path, tool('a', '1'));
    expect((await shed.anonymous.read('/installables?maintainer=lab')).items.map((item) => item.name)).toEqual([
      'shared',
      'sorter',
    ]);

    await author.delete(`${path}/grants/lab`).expect(204);
    await helper.upload(path, tool('a', '2')).expect(403);
  });

  test('stays as it is if the request expects another role', async () => {
    const path = await author.create('guarded');
    const grant = (name: string, role: string, expectedRole: string | null) =>
      author.put(`${path}/grants/${name}`, { role, expectedRole });
    expect(await refusal(grant('heir', 'admin', 'maintainer'))).toBe('409 role-differs');
    await grant('heir', 'admin', null).expect(200);
    for (const name of ['heir', 'author'])
      expect(await refusal(grant(name, 'maintainer', null))).toBe('409 role-differs');
    expect((await author.read(`${path}/grants`)).items).toEqual([{ name: 'heir', kind: 'user', role: 'admin' }]);
  });

  test('is not handed to a disabled account, nor to a group that only it could run', async () => {
    const [path, gone] = [await author.create('stranded'), await shed.user('gone')];
    await gone.post('/groups', { name: 'deserted' }).expect(201);
    await shed.admin.patch('/users/gone', { disabled: true }).expect(200);
    for (const controller of ['gone', 'deserted']) {
      expect(await refusal(author.put(`${path}/controller`, { controller }))).toBe('403 account-disabled');
    }
    expect((await author.read(path)).controller).toBe('author');
  });

  test('is handed over entirely, while owner/name stays', async () => {
    const path = await author.create('orphan');
    await author.put(`${path}/grants/helper`, { role: 'admin' }).expect(200);
    await author.publish(path, tool('a', '1'), { public: false, version: 'draft' });
    const { body } = await author.put(`${path}/controller`, { controller: 'heir' }).expect(200);
    expect(body).toMatchObject({ owner: 'author', name: 'orphan', controller: 'heir' });

    for (const former of [author, helper]) {
      await former.upload(path, tool('a', '2')).expect(403);
      await former.get(`${path}/revisions/draft`).expect(404);
    }
    await heir.publish(path, tool('a', '2'));
  });
});
