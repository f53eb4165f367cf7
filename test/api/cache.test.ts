import { beforeAll, describe, expect, jest, test } from '@jest/globals';
import { importBuilt } from '../support/built.js';
import type { Client } from '../support/client.js';
import { cacheHits, metric, warm } from '../support/metrics.js';
import { dependencies, tool } from '../support/packages.js';
import { useShed } from '../support/shed.js';

const { EventKind } = await importBuilt('platform/database/events');
const { WriteWatcher } = await importBuilt('platform/database/write-watcher');
const { CACHE_KEYS } = await importBuilt('server/cache-keys/cache-keys');

const shed = useShed();
let author: Client, path: string, archive: string;

beforeAll(async () => {
  author = await shed.user('author');
  path = await author.create('sorter', { description: 'Sorts. '.repeat(500) });
  await author.publish(path, tool('sort', '1'));
  archive = `${path}/revisions/1/archive`;
});

describe('a reply from the cache', () => {
  test('equals the one from the application, in each encoding, but for its request id', async () => {
    for (const encoding of ['gzip', 'identity']) {
      const ask = (client: Client) => client.get(path).set('Accept-Encoding', encoding);
      const fresh = await ask(shed.anonymous);
      const cached = await warm(shed, () => ask(shed.anonymous));
      expect([cached.text, cached.headers['content-encoding'] ?? 'identity']).toEqual([fresh.text, encoding]);
      for (const name of ['etag', 'content-type', 'content-security-policy'])
        expect(cached.headers[name]).toBe(fresh.headers[name]);
      expect(cached.headers['x-request-id']).not.toBe(fresh.headers['x-request-id']);
    }
  });

  test('is never for or from someone with a credential', async () => {
    await author.publish(path, tool('sort', '2'), { version: 'secret', public: false });
    const list = `${path}/revisions`;
    for (let n = 0; n < 3; n++) {
      expect((await author.read(list)).total).toBe(2);
      expect((await shed.anonymous.get(list).set('X-API-Key', author.token!)).body.total).toBe(2);
    }
    expect((await warm(shed, () => shed.anonymous.get(list))).body.total).toBe(1);
    expect((await author.read(list)).total).toBe(2);
    await shed.as('a stale credential').get(list).expect(401);
  });

  test('counts as a download, unless it is a 304', async () => {
    const { headers } = await warm(shed, () => shed.anonymous.get(archive));
    const [before, hits] = [(await shed.anonymous.read(`${path}/downloads`)).total, await cacheHits(shed)];
    for (let n = 0; n < 3; n++) await shed.anonymous.get(archive).expect(200);
    await shed.anonymous.get(archive).set('If-None-Match', headers.etag).expect(304);
    expect([(await shed.anonymous.read(`${path}/downloads`)).total - before, (await cacheHits(shed)) > hits]).toEqual([
      3,
      true,
    ]);
  });

  test('is gone as soon as a write has been acknowledged', async () => {
    await warm(shed, () => shed.anonymous.get(archive));
    await shed.admin.put(`${path}/revisions/1/quarantine`, { reason: 'Bad' }).expect(200);
    await shed.anonymous.get(archive).expect(410);
    await shed.admin.delete(`${path}/revisions/1/quarantine`).expect(200);
  });

  test('is not kept if a write came while it was being read', async () => {
    await shed.anonymous.read(`${path}/revisions/1/files`);
    const { source } = shed.db;
    let held: PromiseLike<unknown> | undefined;
    // The read finds the revision, then waits for this lock, while the quarantine goes through.
    await source.transaction(async (tx) => {
      await tx.query('LOCK revision_files');
      held = shed.anonymous.get(`${path}/revisions/1/files`).then((reply) => reply.status);
      while (
        (await shed.sql("SELECT 1 FROM pg_locks WHERE NOT granted AND relation = 'revision_files'::regclass"))
          .length === 0
      );
      await shed.admin.put(`${path}/revisions/1/quarantine`, { reason: 'Bad' }).expect(200);
    });
    expect(await held).toBe(200);
    await shed.anonymous.get(`${path}/revisions/1/files`).expect(410);
    await shed.admin.delete(`${path}/revisions/1/quarantine`).expect(200);
  });
});

describe('a reply with a key', () => {
  const emit = (action: string, subjects: object[]) =>
    shed.db.write(null, async (tx) => {
      for (const subject of subjects) new EventKind(action).emit(tx, { kind: 'service', name: 'test' }, subject);
    });
  const others = (count: number) => Array.from({ length: count }, (_, n) => ({ owner: 'author', name: `other${n}` }));

  async function outlasts(write: () => PromiseLike<unknown>, url = path) {
    await warm(shed, () => shed.anonymous.get(url));
    await write();
    await shed.running.app.get(WriteWatcher).catchUp();
    const hits = await cacheHits(shed);
    await shed.anonymous.get(url).expect(200);
    return (await cacheHits(shed)) > hits;
  }

  test("outlasts a write to another installable, which drops a list's reply", async () => {
    const write = () => emit('revision.restate', others(2));
    expect([await outlasts(write), await outlasts(write, '/installables')]).toEqual([true, false]);
  });

  test.each([
    ['an event that the cache does not know', () => emit('installable.invent', others(1))],
    ['an event that names no installable', () => emit('revision.restate', [{ owner: 'author' }])],
    ['more events than a notice holds', () => emit('revision.restate', others(400))],
    ['the empty notice of an earlier release', () => shed.sql('NOTIFY shed_changed')],
  ])('is dropped by %s', async (_, write) => expect(await outlasts(write)).toBe(false));

  test('is dropped by a write whose dependents cannot be found', async () => {
    const search = jest
      .spyOn(CACHE_KEYS, 'dependentsOf')
      .mockRejectedValue(new Error('The query was cancelled.') as never);
    expect(await outlasts(() => emit('revision.restate', others(1))).finally(() => search.mockRestore())).toBe(false);
  });

  test('follows a write that was about to commit when its suite was published', async () => {
    const [member, suite] = [await author.create('member'), await author.create('suite_late')];
    await author.publish(member, tool('member', '1'));
    const remarks = async () => (await shed.anonymous.read(`${suite}/revisions/1`)).members[0].standing.remarks;
    let meanwhile: (() => Promise<unknown>) | undefined = async () => {
      meanwhile = undefined;
      await author.publish(suite, dependencies('author/member'), { version: '1' });
      expect(await warm(shed, remarks)).toMatchObject([{ state: 'latest' }]);
    };
    // This listener runs after the write has been announced, and before it commits.
    shed.db.events.onAny(async () => void (await meanwhile?.()));
    await author.patch(`${member}/annotations`, { broken: { reason: 'It hangs' } }).expect(200);
    expect(await remarks()).toMatchObject([{ state: 'broken' }]);
  });
});

describe('content', () => {
  const caching = async (client: Client, url: string) => (await client.get(url)).headers['cache-control'];

  test('may be kept forever only if it is public and asked for by its version', async () => {
    for (const url of [archive, `${path}/revisions/1/files/sort.xml`]) {
      expect(await caching(shed.anonymous, url)).toBe('public, max-age=31536000, immutable');
    }
    expect(await caching(shed.anonymous, `${path}/revisions/latest/archive`)).toBe('private, no-cache');
    expect(await caching(author, `${path}/revisions/secret/archive`)).toBe('private, no-cache');
    expect(await caching(shed.anonymous, `${path}/revisions/9/archive`)).toBe('no-store');
  });

  test.each([
    ['bytes=1-4', {}, 206, 'tool'],
    ['bytes=-8', {}, 206, '</tool>\n'],
    ['bytes=1-4', { 'If-Range': '"another"' }, 200, tool('sort', '1')['sort.xml']],
    ['bytes=0-1,5-6', {}, 200, tool('sort', '1')['sort.xml']],
    ['bytes=9000-', {}, 416, undefined],
  ])('is served for the range %s %j', async (range, headers, status, text) => {
    const url = `${path}/revisions/1/files/sort.xml`;
    await warm(shed, () => shed.anonymous.get(url));
    const reply = await shed.anonymous
      .get(url)
      .set({ Range: range, ...headers })
      .expect(status);
    expect(status === 416 ? undefined : String(reply.body)).toBe(text);
    expect(reply.headers['content-range'] !== undefined).toBe(status !== 200);
  });
});

describe('the fast path', () => {
  test('stays within its memory', async () => {
    await shed.restart({ SHED_CACHE_MIB: '1' });
    const big = await author.create('big');
    await author.publish(big, Object.fromEntries([...'abcdef'].map((name) => [name, name.repeat(300_000)])));
    for (const name of 'abcdef') await warm(shed, () => shed.anonymous.get(`${big}/revisions/1/files/${name}`));
    const bytes = await metric(shed, 'shed_cache_bytes');
    expect([bytes > 600_000, bytes <= 1024 * 1024]).toEqual([true, true]);
  });

  test('keeps the rate limit, for each client behind a trusted proxy', async () => {
    await shed.restart({ SHED_RATE_LIMIT: '30', SHED_TRUSTED_PROXIES: '1' });
    const from = (address: string) => shed.anonymous.get(path).set('X-Forwarded-For', `203.0.113.9, ${address}`);
    const statuses = [];
    for (let n = 0; n < 32; n++) statuses.push((await from('192.0.2.1')).status);
    expect(statuses).toEqual([...Array(30).fill(200), 429, 429]);
    await from('192.0.2.2').expect(200);
    expect(await cacheHits(shed)).toBeGreaterThan(0);
  });

  test('gives nothing away under a required login', async () => {
    await shed.restart({ SHED_REQUIRE_LOGIN: 'true' });
    for (let n = 0; n < 3; n++)
      expect((await author.get(archive).expect(200)).headers['cache-control']).toBe('private, no-cache');
    for (let n = 0; n < 3; n++) await shed.anonymous.get(archive).expect(401);
  });
});
