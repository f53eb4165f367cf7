// That a check answers as the publish does is tested through the command, in test/cli/dry-run.test.ts.
import { readdirSync } from 'node:fs';
import { beforeAll, expect, test } from '@jest/globals';
import { DEFAULT_LIMITS } from '../../src/formats/limits.js';
import { examine } from '../../src/formats/shed-yml/candidates.js';
import { type Files, indexed } from '../formats/inspecting.js';
import { type Client, refusal } from '../support/client.js';
import { dependencies, tool } from '../support/packages.js';
import { useShed } from '../support/shed.js';

const shed = useShed({ SHED_REQUIRE_REVIEW: 'true' });
let ada: Client;

beforeAll(async () => {
  ada = await shed.user('ada');
  await shed.admin.publish(await shed.admin.create('ada/sort'), tool('sort', '1.0'));
  await shed.admin.publish(await shed.admin.create('ada/suite_all'), dependencies('ada/sort'));
});

async function requestFor(label: string, files: object, fields: object = {}) {
  const [owner, name] = label.split('/') as [string, string];
  const { index, read } = indexed(files as Files);
  const described = { directory: '', owner, name, type: undefined, metadata: {}, warnings: [] };
  const found = await examine(described, { files: index, read } as never, DEFAULT_LIMITS, async () => '');
  const { type, filesDigest, outline, references } = found;
  return { owner, name, type, filesDigest, outline, references, ...fields };
}

async function answer(client: Client, request: object) {
  const { status, body } = await client.post('/publish-checks', request);
  return { status, body };
}

test('what is private or under review makes no difference to a stranger', async () => {
  const [next, hidden, banned] = [tool('sort', '2.0'), tool('hidden', '1'), tool('banned', '1')];
  const earlier = [
    {
      owner: 'ada',
      name: 'other',
      type: 'suite',
      version: '1',
      state: 'latest',
      members: ['ada/sort@3', 'ada/hidden@1-private1'],
    },
    { owner: 'ada', name: 'sort', type: 'tool', version: '2.0-private1', state: 'public' },
  ];
  const requests = await Promise.all([
    requestFor('ada/sort', next),
    requestFor('ada/sort', next, { public: false }),
    requestFor('ada/sort', tool('sort', '3')),
    requestFor('ada/sort', next, { version: '3' }),
    requestFor('ada/sort', tool('sort', '4'), { version: '3' }),
    requestFor('ada/sort', tool('sort', '2.0', { 'a.py': '' })),
    requestFor('ada/hidden', hidden),
    requestFor('ada/hidden', tool('hidden', '1', { 'a.py': '' }), { version: '1-private1' }),
    requestFor('ada/copy', banned),
    requestFor('admin/namesake', hidden),
    requestFor('new.lab/fresh', hidden),
    requestFor('ada/suite_all', dependencies('ada/sort@3')),
    requestFor('ada/suite_all', dependencies('ada/hidden')),
    requestFor('ada/suite_all', dependencies('ada/sort'), {
      pins: [{ owner: 'ada', name: 'sort', version: '2.0-private1' }],
    }),
    requestFor('ada/suite_all', dependencies('ada/sort', 'ada/other'), { earlier }),
  ]);
  const answers = () => Promise.all(requests.map((request) => answer(shed.anonymous, request)));
  const before = await answers();
  expect(before.map(({ status }) => status)).toEqual([...Array(11).fill(200), 422, 422, 422, 200]);

  const sort = '/installables/ada/sort';
  await ada.publish(sort, next, { public: false });
  await ada.publish(sort, tool('sort', '4'), { public: false, version: '3' });
  await ada.publish(sort, banned, { public: false, version: 'banned' });
  await shed.admin.put(`${sort}/revisions/banned/quarantine`, { reason: 'Malware' }).expect(200);
  await ada.publish(await ada.create('hidden', { requireVersionBump: true }), hidden);
  await ada.post('/groups', { name: 'new-lab' }).expect(201);
  await ada.create('new-lab/fresh');
  expect(await answers()).toEqual(before);

  // The same questions do tell a maintainer of all that.
  const told = await Promise.all([0, 3, 6, 11].map(async (place) => (await answer(ada, requests[place]!)).body));
  expect(told.map(({ outcome, code }) => outcome ?? code)).toEqual([
    'released',
    'version-exists',
    'unchanged',
    'private-pin',
  ]);
});

test('a check neither waits for a lock nor writes anything', async () => {
  const traces = async () => [
    await shed.sql('SELECT sequencename, last_value FROM pg_sequences ORDER BY 1'),
    readdirSync(shed.dataDir, { recursive: true }).sort(),
  ];
  const before = await traces();
  const holder = await shed.connect();
  // This mode lets plain reads pass, and stops every write and every lock on a row.
  await holder.query(
    'BEGIN; LOCK owners, installables, revisions, revision_files, revision_tools, pins IN EXCLUSIVE MODE',
  );
  try {
    const changed = await requestFor('ada/sort', tool('sort', '1.0', { 'a.py': '' }));
    expect((await answer(shed.anonymous, changed)).body.revision).toMatchObject({ version: '1.0-r2', state: 'latest' });
    const suite = await requestFor('ada/suite_all', dependencies('ada/sort@3'), { public: false });
    expect((await answer(ada, suite)).body.revision).toMatchObject({ version: '2-private1', members: ['ada/sort@3'] });
  } finally {
    await holder.end();
  }
  expect(await traces()).toEqual(before);
});

test('a new installable would be held for review, and a read-only one refuses', async () => {
  const { body } = await answer(shed.anonymous, await requestFor('ada/brand_new', tool('brand_new', '1')));
  expect(body).toMatchObject({ revision: { state: 'held' }, warnings: [{ code: 'awaits-review' }] });
  await shed.admin.create('followed');
  await shed.sql("UPDATE installables SET read_only = true WHERE name = 'followed'");
  expect((await answer(shed.anonymous, await requestFor('admin/followed', tool('a', '1')))).body.code).toBe(
    'read-only',
  );
});

test('revisions that are claimed to pin each other end no check, and an oversized one is refused', async () => {
  const claim = (name: string, other: string) => {
    return { owner: 'ada', name, type: 'suite', version: '1', state: 'latest', members: [`ada/${other}@1`] };
  };
  const circle = await requestFor('ada/suite_all', dependencies('ada/hen'), {
    earlier: [claim('hen', 'egg'), claim('egg', 'hen')],
  });
  expect((await answer(shed.anonymous, circle)).status).toBe(200);
  const oversized = { ...circle, outline: { ...circle.outline, files: Array(25_000).fill('') } };
  expect(await refusal(shed.anonymous.post('/publish-checks', oversized))).toBe('413 request-too-large');
});
