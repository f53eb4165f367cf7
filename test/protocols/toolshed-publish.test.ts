import { beforeAll, describe, expect, test } from '@jest/globals';
import { type Client, refusal } from '../support/client.js';
import { dependencies, tarball, tool, toolXml } from '../support/packages.js';
import { PASSWORD, useShed } from '../support/shed.js';
import { json, unpacked, upload } from './toolshed.js';

const shed = useShed();
let ada: Client;
beforeAll(async () => {
  ada = await shed.user('ada');
});

const creating = (client: Client, fields: object) =>
  client.request('post', '/api/repositories').send({ synopsis: 'Short', ...fields });
const create = async (name: string, fields = {}) => (await creating(ada, { name, ...fields }).expect(200)).body;
const change = (id: string, fields: object) => ada.request('put', `/api/repositories/${id}`).send(fields);
const download = (id: string, changeset = 'default') =>
  `/repository/download?repository_id=${id}&changeset_revision=${changeset}&file_type=gz`;
const baseauth = (header: string) =>
  shed.anonymous.request('get', '/api/authenticate/baseauth').set('Authorization', header);

async function categoryId(name: string) {
  return (await json(ada, '/api/categories')).find((category: { name: string }) => category.name === name).id;
}

describe('accounts', () => {
  test.each([
    ['as BioBlend sends it', btoa(`ada@example.org:${PASSWORD}`)],
    ['with the scheme, by name', `Basic ${btoa(`Ada:${PASSWORD}`)}`],
  ])('a password gives a key: %s', async (_, header) => {
    const key = (await baseauth(header).expect(200)).body.api_key;
    const byHeader = await shed.anonymous.request('get', '/api/users/current').set('X-API-Key', key).expect(200);
    expect(byHeader.body).toEqual({ id: 'ada', username: 'ada', is_admin: false });
    expect(await json(shed.anonymous, '/api/users/current', { key })).toEqual(byHeader.body);
    expect(await refusal(shed.anonymous.get(`/me?key=${key}`))).toBe('401 login-required');
  });

  test('a key in the query stops working when it is revoked, however often it was used', async () => {
    const token = await ada.withToken();
    const listUsers = () => shed.anonymous.request('get', '/api/users').query({ key: token.token });
    for (let n = 0; n < 3; n++) expect((await listUsers().expect(200)).body[0].username).toBe('ada');
    await shed.sql('UPDATE api_tokens SET revoked_at = now()');
    expect(await refusal(listUsers())).toBe('401 invalid-credential');
  });

  test('a password may hold colons and any letter, and guessing it is slowed down', async () => {
    const password = 'pä:ss:wörter für später';
    await shed.admin
      .request('post', '/api/users')
      .send({ username: 'eve', email: 'eve@example.org', password })
      .expect(200);
    for (const encoding of ['utf8', 'latin1'] as const) {
      await baseauth(Buffer.from(`eve:${password}`, encoding).toString('base64')).expect(200);
    }
    const answers = await Promise.all(Array.from({ length: 11 }, () => refusal(baseauth(btoa('eve:guess')))));
    expect(answers.sort()).toEqual([...Array(10).fill('401 wrong-password'), '429 rate-limited']);
    expect(await refusal(baseauth('Basic ???'))).toBe('400 invalid-request');
  });

  test("a group's token comes first among users, and creates repositories in the group", async () => {
    await create('own');
    await shed.user('idle');
    await ada.post('/groups', { name: 'zoo' }).expect(201);
    const token = await ada.withToken({ group: 'zoo' });
    const users = (...names: string[]) => names.map((name) => ({ id: name, username: name }));
    expect(await json(token, '/api/users')).toEqual(users('zoo', 'ada'));
    expect(await json(shed.anonymous, '/api/users')).toEqual(users('ada'));
    expect((await creating(token, { name: 'shared' }).expect(200)).body.owner).toBe('zoo');
  });

  test('those allowed to push are maintainers, and an admin is not demoted to one', async () => {
    const bob = await shed.user('bob');
    const { id } = await create('sharing');
    const share = async (method: 'post' | 'delete', path: string) =>
      (await ada.request(method, `/api/repositories/${id}/${path}`).expect(200)).body;
    expect(await share('post', 'allow_push/bob')).toEqual(['bob']);
    await upload(bob, id, tool('sharing', '1.0')).expect(200);
    expect(await share('post', 'admins/bob')).toEqual(['ada', 'bob']);
    await share('post', 'allow_push/bob');
    expect(await json(ada, `/api/repositories/${id}/admins`)).toEqual(['ada', 'bob']);
    expect(await refusal(ada.request('delete', `/api/repositories/${id}/admins/ada`))).toBe('400 invalid-request');
    expect(await share('delete', 'admins/bob')).toEqual(['ada']);
    expect(await refusal(upload(bob, id, tool('sharing', '2.0')))).toBe('403 forbidden');
  });
});

describe('a repository', () => {
  test("is an installable, in the Tool Shed's words", async () => {
    const { id } = await create('mapped', {
      description: 'Long',
      homepage_url: 'https://example.org/home',
      remote_repository_url: 'https://example.org/source',
      'category_ids[]': [await categoryId('Assembly')],
    });
    const fields = {
      synopsis: 'Short',
      description: 'Long',
      sourceUrl: 'https://example.org/source',
      tags: ['Assembly'],
    };
    expect(await ada.read('/installables/ada/mapped')).toMatchObject({ ...fields, id: Number(id), type: 'tool' });

    const edit = {
      name: 'mapped',
      synopsis: 'Two\r\nlines',
      homepage_url: null,
      category_ids: [await categoryId('RNA')],
    };
    const { body } = await change(id, edit).expect(200);
    expect(body).toMatchObject({ description: 'Two lines', long_description: 'Long', homepage_url: null });
    expect(await ada.read('/installables/ada/mapped')).toMatchObject({
      ...fields,
      synopsis: 'Two lines',
      tags: ['RNA'],
    });
    expect((await change(id, edit).expect(200)).body.update_time).toBe(body.update_time);
  });

  test('leaves out a URL that is none, with a warning', async () => {
    const created = await create('odd', { homepage_url: 'javascript:alert(1)', remote_repository_url: '' });
    expect(created).toMatchObject({
      homepage_url: null,
      remote_repository_url: null,
      warnings: [{ path: 'homepage_url' }],
    });
  });

  test("is refused in the Tool Shed's shape, with the cause", async () => {
    const { id } = await create('fixed');
    expect((await creating(ada, { name: 'fixed' }).expect(409)).body).toMatchObject({
      err_msg: 'ada/fixed exists.',
      err_code: 409001,
      code: 'name-taken',
    });
    expect((await creating(ada, { name: 'Loud' }).expect(400)).body.err_msg).toBe('name: must be in lower case.');
    expect(await refusal(creating(ada, { name: 'lost', 'category_ids[]': '99999' }))).toBe('404 not-found');
    expect(await refusal(change(id, { name: 'renamed' }))).toBe('400 invalid-request');
    expect(await refusal(change(id, { type: 'repository_suite_definition' }))).toBe('400 invalid-request');
    expect((await creating(shed.anonymous, { name: 'mine' }).expect(401)).body.err_msg).toBe('You are not signed in.');
    expect((await ada.request('get', '/api/repositories/f9cad7b01a472135').expect(404)).body.err_code).toBe(404001);
  });

  test('gets its type from the first upload, where the Tool Shed has no word for it', async () => {
    const manager = { 'fetch.xml': toolXml('fetch', '1.0').replace('<tool ', '<tool tool_type="manage_data" ') };
    await upload(ada, (await create('fetcher')).id, manager).expect(200);
    const { id } = await create('mixed');
    for (const files of [tool('mixed', '0.1'), manager]) await upload(ada, id, files).expect(200);
    await create('package_zlib', { type: 'tool_dependency_definition' });
    const typeOf = async (name: string) => (await ada.read(`/installables/ada/${name}`)).type;
    expect(await Promise.all(['fetcher', 'mixed', 'package_zlib'].map(typeOf))).toEqual([
      'data_manager',
      'tool',
      'package',
    ]);
  });

  test('gets no revision from an upload whose type cannot be stored', async () => {
    const manager = { 'fetch.xml': toolXml('fetch', '2.0').replace('<tool ', '<tool tool_type="manage_data" ') };
    const { id } = await create('untypable');
    await shed.sql("ALTER TABLE installables ADD CONSTRAINT untypable CHECK (name <> 'untypable' OR type = 'tool')");
    shed.running.app.useLogger(false);
    await upload(ada, id, manager).expect(500);
    expect((await ada.read('/installables/ada/untypable/revisions')).total).toBe(0);
  });

  test('keeps the reason of an earlier deprecation', async () => {
    const { id } = await create('ageing');
    await ada.put('/installables/ada/ageing/deprecation', { reason: 'Use another' }).expect(200);
    await ada.request('put', `/api/repositories/${id}/deprecated`).expect(204);
    expect((await ada.read('/installables/ada/ageing')).deprecationReason).toBe('Use another');
    await ada.request('delete', `/api/repositories/${id}/deprecated`).expect(204);
    expect((await json(ada, `/api/repositories/${id}`)).deprecated).toBe(false);
  });
});

describe('an upload', () => {
  test('is a revision; repeated, it gets the answer that Planemo counts as success', async () => {
    const { id } = await create('sorter');
    const { body } = await upload(ada, id, tool('sort', '1.0')).field('commit_message', 'First').expect(200);
    expect(body.message).toBe('Published ada/sorter@1.0.');
    expect(await ada.read('/installables/ada/sorter/revisions/1.0')).toMatchObject({
      message: 'First',
      changeset: body.changeset_revision,
    });

    const repeated = await upload(ada, id, tarball(tool('sort', '1.0'), new Date())).expect(400);
    expect(repeated.text).toContain('"No changes to repository."');

    const rebuilt = await upload(ada, id, tool('sort', '1.0', { 'a.txt': 'a' }))
      .query({ commit_message: 'Second' })
      .expect(200);
    expect(rebuilt.body).toMatchObject({
      version: '1.0-r2',
      warnings: [{ code: 'rebuild' }, { code: 'tool-not-bumped' }],
    });
    expect((await ada.read('/installables/ada/sorter/revisions/latest')).message).toBe('Second');
  });

  test('that is refused names every fault and stores nothing', async () => {
    const { id } = await create('suite_broken', { type: 'repository_suite_definition' });
    const missing = ['ada/no1', 'ada/no2', 'ada/no3', 'ada/no4'];
    const { body } = await upload(ada, id, dependencies(...missing)).expect(422);
    for (const name of missing) expect(body.err_msg).toContain(name);
    expect(await refusal(upload(ada, id, Buffer.from('not a tar')))).toBe('422 invalid-archive');
    expect(await refusal(ada.request('post', `/api/repositories/${id}/changeset_revision`))).toBe(
      '400 invalid-request',
    );
    expect(await json(ada, `/api/repositories/${id}/metadata`)).toEqual({});
  });
});

describe('a download', () => {
  test('is the tip, or any changeset, in one leading directory', async () => {
    const { id } = await create('packed');
    expect(await unpacked(shed.anonymous, download(id))).toEqual({});
    const script = { 'bin/run.sh': { content: 'run', mode: 0o755 } };
    const latest = (await upload(ada, id, tool('packed', '2.0', script)).expect(200)).body.changeset_revision;
    const tip = (await upload(ada, id, tool('packed', '1.0')).expect(200)).body.changeset_revision;
    await ada.publish('/installables/ada/packed', tool('packed', '3.0'), { public: false });

    expect(await unpacked(ada, download(id))).toEqual({
      [`packed-${tip}/packed.xml`]: { text: toolXml('packed', '1.0'), mode: 0o644 },
    });
    expect(await unpacked(ada, `/repos/ada/packed/archive/${latest}.tar.gz`)).toEqual({
      [`packed-${latest}/bin/run.sh`]: { text: 'run', mode: 0o755 },
      [`packed-${latest}/packed.xml`]: { text: toolXml('packed', '2.0'), mode: 0o644 },
    });
    expect((await ada.read('/installables/ada/packed/downloads')).total).toBe(2);
    expect(await refusal(ada.request('get', download(id, '3.0')))).toBe('404 not-found');
    expect(await refusal(ada.request('get', '/repos/ada/packed/archive/tip.zip'))).toBe('404 not-found');
  });

  test('of a suite has its pins filled in, and no manifest', async () => {
    const member = await ada.publish(await ada.create('member'), tool('member', '1.0'));
    const { id } = await create('suite_one', { type: 'repository_suite_definition' });
    await upload(ada, id, dependencies('ada/member')).expect(200);
    expect(Object.values(await unpacked(shed.anonymous, download(id)))).toEqual([
      { text: expect.stringContaining(`changeset_revision="${member.changeset}"`), mode: 0o644 },
    ]);
  });

  test('of an image finds it as tool help names it, and serves nothing that could run or is quarantined', async () => {
    const { id } = await create('pictured');
    await upload(ada, id, tool('pictured', '1.0', { 'static/images/Plot.PNG': 'pixels', 'logo.svg': '<svg/>' })).expect(
      200,
    );
    const image = (path: string) => shed.anonymous.request('get', `/repository/static/images/${id}/${path}`);
    for (const path of ['Plot.PNG', 'static/images/Plot.PNG', '.%2Fstatic%2Fimages%2FPlot.PNG']) {
      const { type, body } = await image(path).expect(200);
      expect([type, String(body)]).toEqual(['image/png', 'pixels']);
    }
    for (const path of ['logo.svg', 'pictured.xml', 'lot.PNG'])
      expect(await refusal(image(path))).toBe('404 not-found');

    await shed.admin.put('/installables/ada/pictured/revisions/1.0/quarantine', { reason: 'Malware' }).expect(200);
    expect(await refusal(image('Plot.PNG'))).toBe('410 quarantined');
    expect(await refusal(ada.request('get', download(id)))).toBe('410 quarantined');
  });
});
