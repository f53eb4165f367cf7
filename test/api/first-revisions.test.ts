import { beforeAll, describe, expect, test } from '@jest/globals';
import { type Client, refusal } from '../support/client.js';
import { dependencies, type Files, tarball, tool } from '../support/packages.js';
import { useShed } from '../support/shed.js';

const shed = useShed();
let ada: Client;
let list: string;

const members = [{ owner: 'ada', name: 'sort' }];
const newSuite = (name: string, fields = {}) =>
  ada.post('/suites', { owner: 'ada', name, synopsis: 'Sorting', members, ...fields });
const upload = (name: string, files: Files, fields = {}, client = ada, owner = 'ada') =>
  client
    .post(`/uploads?owner=${owner}&name=${name}`)
    .field({ installable: JSON.stringify({ type: 'tool', synopsis: 'New', tags: [`tag of ${name}`] }), ...fields })
    .attach('archive', tarball(files), 'upload');
const traces = () =>
  shed.sql(
    `SELECT ${['installables', 'revisions', 'tags', 'audit_records'].map((table) => `(SELECT count(*) FROM ${table}) AS ${table}`).join()}`,
  );

beforeAll(async () => {
  ada = await shed.user('ada');
  await ada.publish(await ada.create('sort'), tool('sort', '1'));
  list = `/lists/${(await ada.post('/lists', { title: 'Sorting', items: members }).expect(201)).body.id}`;
});

describe.each([
  ['an upload', (name: string, fields = {}) => upload(name, tool(name, '1', dependencies('ada/sort')), fields)],
  ['a suite', newSuite],
  ['a list', (name: string, fields = {}) => ada.post(`${list}/suite`, { name, ...fields })],
])('the first revision from %s', (way, send) => {
  const name = way.split(' ')[1]!;

  test('leaves nothing after a dry run or a refusal, comes with its installable, and can be repeated', async () => {
    const before = await traces();
    const { preview, version } = (await send(name, { dryRun: true }).expect(200)).body;
    expect(await refusal(send(name, { preview, version: 'other' }))).toBe('409 preview-changed');
    expect(await traces()).toEqual(before);

    await send(name, { preview }).expect(201);
    expect(await shed.anonymous.read(`/installables/ada/${name}`)).toMatchObject({ latest: version });
    expect((await shed.anonymous.read(`/changes?name=${name}`)).items).toMatchObject([
      { action: 'installable.create' },
      { action: 'revision.publish' },
    ]);
    await send(name).expect(200);
  });

  test('is stored once when five send it at once', async () => {
    const replies = await Promise.all(Array.from({ length: 5 }, () => send(`${name}_crowd`)));
    expect(replies.map(({ status }) => status).sort()).toEqual([200, 200, 200, 200, 201]);
  });
});

test('each kind of refusal leaves nothing', async () => {
  const bob = await shed.user('bob');
  const before = await traces();
  expect([
    await refusal(newSuite('suite_new', { members: [{ owner: 'ada', name: 'absent' }] })),
    await refusal(newSuite('sort')),
    await refusal(newSuite('suite', { mustBeNew: true })),
    await refusal(upload('new', { '../up': '' })),
    await refusal(upload('new', tool('new', '1', dependencies('ada/absent')))),
    await refusal(upload('new', tool('new', '1'), { installable: '{"type": "external", "synopsis": "Link"}' })),
    await refusal(upload('sort', tool('sort', '2'), { mustBeNew: true })),
    await refusal(upload('new', tool('new', '1'), {}, bob)),
    await refusal(upload('sort', tool('sort', '2'), {}, bob)),
    await refusal(upload('new', tool('new', '1'), {}, ada, 'nobody')),
  ]).toEqual([
    '422 missing-dependency',
    '422 wrong-type',
    '409 name-taken',
    '422 bad-path',
    '422 missing-dependency',
    '422 wrong-type',
    '409 name-taken',
    '403 forbidden',
    '403 forbidden',
    '422 unknown-owner',
  ]);
  expect(await traces()).toEqual(before);
});

test('a dry run knows that the quota allows no more installables', async () => {
  await shed.admin.patch('/users/ada/quota', { installables: 1 }).expect(200);
  expect(await refusal(newSuite('suite_over', { dryRun: true }))).toBe('403 quota-exceeded');
});
