import { beforeAll, describe, expect, test } from '@jest/globals';
import { sha256Of } from '../../src/formats/files.js';
import { headOf } from '../../src/formats/tlog/checkpoint.js';
import { type Client, refusal } from '../support/client.js';
import { operatorOf } from '../support/imports.js';
import { fillLog, loggedRevisions } from '../support/log.js';
import { dependencies, tool, toolXml } from '../support/packages.js';
import { TestShed, useShed } from '../support/shed.js';

describe('the log', () => {
  const shed = useShed();
  let ada: Client, sort: string;
  beforeAll(async () => void (sort = await (ada = await shed.user('ada')).create('sort')));

  test('starts empty, under a key that is named after the shed', async () => {
    const { text, headers } = await shed.anonymous.request('get', '/tlog/checkpoint').expect(200);
    expect(headers).toMatchObject({ 'content-type': 'text/plain; charset=utf-8', 'cache-control': 'no-store' });
    const status = await shed.anonymous.read('/log');
    expect(status).toMatchObject({ checkpoint: text, size: 0, announcements: 0 });
    expect(status.key.split('+')[0]).toBe(`${new URL(shed.url).host}/tlog`);
    expect(headOf(status)).toEqual({ size: 0, root: Buffer.from(sha256Of(''), 'hex') });
  });

  test('has one entry for a revision, however often that is sent', async () => {
    const { sha256, changeset } = await ada.publish(sort, tool('sort', '1'));
    await ada.upload(sort, tool('sort', '1')).expect(200);
    await ada.upload(sort, tool('sort', '2'), { dryRun: true });
    const { index, text } = await shed.anonymous.read(`${sort}/revisions/1/log-entry`);
    const content = sha256Of(`${sha256Of(toolXml('sort', '1'))} - sort.xml\n`);
    const lines = `owner ada\nname sort\nversion 1\nchangeset ${changeset}[0-9a-f]{28}\nsha256 ${sha256}\ncontent ${content}`;
    expect([index, text]).toEqual([
      0,
      expect.stringMatching(`^galaxy-shed revision\n${lines}\npins ${sha256Of('')}\n$`),
    ]);
    expect(await loggedRevisions(shed.anonymous)).toEqual(['ada/sort@1']);
  });

  test("fixes a revision's pins", async () => {
    await ada.publish(await ada.create('cut'), tool('cut', '1', dependencies('ada/sort')));
    expect((await ada.read('/installables/ada/cut/revisions/1/log-entry')).text).toContain(sha256Of('ada/sort@1\n'));
  });

  test('has a private revision only once it is released, and then under its final version', async () => {
    const { version } = await ada.publish(sort, tool('sort', '2'), { public: false });
    expect(await refusal(ada.get(`${sort}/revisions/${version}/log-entry`))).toBe('404 not-found');
    expect(await ada.read(`/log/find?pin=ada/sort@${version}`)).toEqual({ items: [null] });
    expect(await loggedRevisions(ada)).toEqual(['ada/sort@1', 'ada/cut@1']);
    await ada.post(`${sort}/revisions/${version}/release`).expect(200);
    expect(await loggedRevisions(ada)).toEqual(['ada/sort@1', 'ada/cut@1', 'ada/sort@2']);
  });

  test('keeps what is yanked or quarantined', async () => {
    const before = await ada.read('/log');
    await ada.put(`${sort}/revisions/2/yank`, { reason: 'Slow' }).expect(200);
    await shed.admin.put(`${sort}/revisions/2/quarantine`, { reason: 'Bad' }).expect(200);
    expect(await ada.read('/log')).toEqual(before);
    expect(await shed.anonymous.read(`${sort}/revisions/2/log-entry`)).toMatchObject({ index: 2 });
  });

  test('finds entries by version and by changeset, in the order asked', async () => {
    const { changeset } = await ada.read(`${sort}/revisions/2`);
    const pins = [`ADA/Sort@${changeset}`, 'ada/nothing@1', 'ada/sort@9', 'ada/sort@1'];
    const { body } = await shed.anonymous.get(`/log/find?pin=${pins.join('&pin=')}`).expect(200);
    expect(body.items.map((item) => item?.index)).toEqual([2, undefined, undefined, 0]);
  });

  test('serves the tiles of every size that it has had, and no others', async () => {
    const statusOf = async (path: string) => (await shed.anonymous.request('get', `/tlog/tile/${path}`)).status;
    const absent = [
      '0/000.p/4',
      '0/000',
      '1/000.p/1',
      '0/001.p/1',
      'entries/000.p/4',
      '63/000.p/1',
      '0/x999/x999/x999/999',
      'x',
    ];
    expect(await Promise.all(['0/000.p/1', '0/000.p/3', 'entries/000.p/2'].map(statusOf))).toEqual([200, 200, 200]);
    expect(await Promise.all(absent.map(statusOf))).toEqual(absent.map(() => 404));
    const url = `${shed.running.address}/tlog/tile/entries/000.p/3`;
    const [zipped, plain] = await Promise.all(
      ['gzip', 'identity'].map((each) => fetch(url, { headers: { 'accept-encoding': each } })),
    );
    expect([zipped, plain].map((reply) => reply!.headers.get('content-encoding'))).toEqual(['gzip', null]);
    expect(await zipped!.text()).toBe(await plain!.text());
    expect(plain!.headers.get('cache-control')).toBe('public, max-age=86400');
  });

  test('has no gap and no fork when two instances publish at once across the end of a tile', async () => {
    await fillLog(shed, 250);
    const { DATABASE_URL } = shed.running.settings.env;
    const other = await new TestShed().start({
      DATABASE_URL: DATABASE_URL!,
      SHED_DATA_DIR: shed.dataDir,
      SHED_URL: shed.url,
    });
    const clients = [ada, other.as(ada.token, 'ada')];
    const publishes = Array.from({ length: 12 }, async (_, number) => {
      const path = await ada.create(`tool_${number}`);
      await clients[number % 2]!.publish(path, tool(`tool_${number}`, '1'));
      return clients[1 - (number % 2)]!.read(`${path}/revisions/1/log-entry`);
    });
    const entries = await Promise.all(publishes).finally(() => other.stop());
    expect(entries.map(({ index }) => index).sort()).toEqual(entries.map((_, place) => 250 + place));
    expect(await loggedRevisions(ada, entries)).toHaveLength(15);
  });

  test.each([
    'UPDATE log_entries SET text = text',
    'DELETE FROM log_entries',
    'DELETE FROM log_hashes',
    'TRUNCATE log_hashes',
  ])('is kept by PostgreSQL from "%s"', (sql) => expect(shed.sql(sql)).rejects.toThrow('public for good'));

  test('is closed with the shed', async () => {
    await shed.restart({ SHED_REQUIRE_LOGIN: 'true' });
    for (const path of ['/tlog/checkpoint', '/tlog/tile/0/000', '/tlog/tile/entries/000', '/api/v1/log']) {
      await shed.anonymous.request('get', path).expect(401);
      expect((await ada.request('get', path).expect(200)).headers['cache-control']).not.toContain('public');
    }
  });

  test('has its damage named by `shed admin check`', async () => {
    expect(await operatorOf(shed).json('admin check')).toMatchObject({ logEntries: 262, damage: [] });
    await shed.tamper(`UPDATE log_entries SET text = text || 'x' WHERE number = 0;
      UPDATE revisions SET files_digest = 'other' WHERE id = (SELECT revision_id FROM log_entries WHERE number = 1);
      DELETE FROM log_entries WHERE number = 2;
      UPDATE facts SET value = replace(value, 'tlog', 'blog') WHERE name = 'log-key'`);
    const { damage } = JSON.parse((await operatorOf(shed).run('admin check --json')).stdout);
    expect(damage.map(({ problem }) => problem)).toEqual(
      expect.arrayContaining([
        'Its key is damaged.',
        'Entry 0 does not give its hash.',
        'Entry 1 does not agree with its revision, ada/cut@1.',
        'Entry 2 is missing.',
        'Hash 0 of level 1 is not that of its tile.',
        'It has no entry in the transparency log.',
      ]),
    );
    expect(await refusal(ada.get('/log'))).toBe('500 damaged-file');
  });
});

describe('with reviews', () => {
  const shed = useShed({ SHED_REQUIRE_REVIEW: 'true' });

  test('held revisions enter the log with their approval', async () => {
    const ada = await shed.user('ada');
    const path = await ada.create('sort');
    for (const version of ['1', '2']) await ada.publish(path, tool('sort', version));
    expect(await loggedRevisions(ada)).toEqual([]);
    await shed.admin.post('/reviews/ada/sort/approve').expect(200);
    expect(await loggedRevisions(ada)).toEqual(['ada/sort@1', 'ada/sort@2']);
  });

  test('a start logs what has no entry, from the oldest on, and keeps the key', async () => {
    await shed.admin.publish('/installables/ada/sort', tool('sort', '3'), { public: false });
    const { key } = await shed.admin.read('/log');
    await shed.tamper(`DELETE FROM log_entries; UPDATE revisions SET published_at = '2020-01-01' WHERE version = '2'`);
    await shed.restart();
    expect(await loggedRevisions(shed.anonymous)).toEqual(['ada/sort@2', 'ada/sort@1']);
    await shed.restart({ SHED_URL: 'https://moved.example.org' });
    expect(await shed.admin.read('/log')).toMatchObject({ key, size: 2 });
  });
});

describe('before the first entry', () => {
  const shed = useShed();

  test("the key takes the name of the shed's URL", async () => {
    await shed.restart({ SHED_URL: 'https://example.org/a+b' });
    expect((await shed.admin.read('/log')).key).toMatch(/^example\.org\/a%2Bb\/tlog\+/);
  });
});
