import { get, type IncomingMessage } from 'node:http';
import { finished } from 'node:stream/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import { afterAll, afterEach, beforeAll, describe, expect, test } from '@jest/globals';
import pg from 'pg';
import { encode } from '../../src/protocols/toolshed/encoding.js';
import { Cli } from '../cli/cli.js';
import { Client, refusal } from '../support/client.js';
import { tempFolder } from '../support/folders.js';
import { copiesAfter, multiplySuite, multiplyTool } from '../support/large-data.js';
import { metric } from '../support/metrics.js';
import { noise, tool } from '../support/packages.js';
import { ServerProcess } from '../support/server-process.js';
import { createDatabase } from '../support/shed.js';
import { changesetOf, INSTALL_INFO, json, unpacked } from './toolshed.js';

const [CHAIN, MEMBERS, REVISIONS, FILES] = [3000, 300, 600, 1100];
const ADMIN_TOKEN = 'a'.repeat(32);
const END = `/installables/admin/copy_${CHAIN}/revisions/1`;
const SLOW_MS = 300_000;

const dataDir = tempFolder();
let database: Awaited<ReturnType<typeof createDatabase>>;
let db: pg.Client;
let server: ServerProcess | undefined;
let anonymous: Client, admin: Client;
let suiteMetadata: string;

/** The shed has a process of its own, with a small heap and one place for costly reads. */
async function serve(env: Record<string, string> = {}) {
  await server?.stop('SIGKILL');
  server = new ServerProcess({
    NODE_OPTIONS: '--max-old-space-size=256',
    DATABASE_URL: database.url,
    SHED_DATA_DIR: dataDir,
    SHED_ADMIN_TOKEN: ADMIN_TOKEN,
    SHED_CACHE_MIB: '0',
    SHED_COSTLY_READS: '1',
    SHED_WAIT_SECONDS: '600',
    ...env,
  });
  anonymous = await server.ready();
  admin = new Client(anonymous.url, ADMIN_TOKEN, 'admin');
}

/** Returns a reply whose body has not been read. */
function open(path: string) {
  return new Promise<IncomingMessage>((resolve, reject) => get(anonymous.url + path, resolve).on('error', reject));
}

async function untilMetric(name: string, value: number) {
  while ((await metric({ admin }, name)) !== value) await sleep(20);
}

function depthOf<Node>(root: Node, below: (node: Node) => Node | undefined) {
  let depth = 0;
  for (let node: Node | undefined = root; node; node = below(node)) depth++;
  return depth;
}

beforeAll(async () => {
  database = await createDatabase();
  db = new pg.Client(database.url);
  await db.connect();
  await serve();
  const sql = (text: string) => db.query(text);
  await admin.publish(await admin.create('small'), tool('small', '1', { 'large.bin': noise('large', 9 * 2 ** 20) }));
  await admin.publish(await admin.create('template'), tool('template', '1'));
  await multiplyTool(sql, 'template', { copies: CHAIN + MEMBERS, chain: CHAIN });
  const suite = await admin.create('suite_long');
  await admin.post(`${suite}/suite-revisions`, { members: copiesAfter(CHAIN, MEMBERS) }).expect(201);
  await multiplySuite(sql, 'suite_long', REVISIONS);
  suiteMetadata = `/api/repositories/${(await admin.read(suite)).id}/metadata`;
}, SLOW_MS);

afterEach(async () => {
  await db.query('ROLLBACK');
  // A test that has ended the server must not fail the next.
  await anonymous.request('get', '/health/live').catch(() => serve());
}, SLOW_MS);

afterAll(async () => {
  await server?.stop('SIGKILL');
  await db.end();
  await database.drop();
});

describe('a chain of 3,000 dependencies', () => {
  test('tells at its end of a yank at its start', async () => {
    const yank = '/installables/admin/copy_1/revisions/1/yank';
    await admin.put(yank, { reason: 'Wrong' }).expect(200);
    const { standing } = await anonymous.read(END);
    await admin.delete(yank).expect(200);
    expect(standing.remarks).toMatchObject([{ state: 'affected', cause: { name: 'copy_1' } }]);
  });

  test("is nested whole in the Tool Shed's metadata", async () => {
    const { id } = await anonymous.read(`/installables/admin/copy_${CHAIN}`);
    const [detail] = Object.values(await json(anonymous, `/api/repositories/${id}/metadata`));
    expect(depthOf(detail, (each) => each.repository_dependencies[0])).toBe(CHAIN);
  });

  test('is nested whole in the credits', async () => {
    expect(depthOf(await anonymous.read(`${END}/credits`), (each) => each.dependencies[0])).toBe(CHAIN);
    const tree = await new Cli(anonymous).ok(['cite', END.split('/').slice(2, 4).join('/'), '--tree']);
    expect(tree.match(/depends on /g)).toHaveLength(CHAIN - 1);
  });

  test('has a plan and an SBOM, which are written as JSON.stringify would', async () => {
    const { body, text } = await anonymous.get(`${END}/install-plan`).expect(200);
    expect(body.revisions.map(({ name }) => name)).toEqual(copiesAfter(0, CHAIN).map(({ name }) => name));
    expect(text === JSON.stringify(body)).toBe(true);
    const sbom = String(await anonymous.bytes(`${END}/sbom`));
    expect(JSON.parse(sbom).components.filter(({ group }) => group === 'admin')).toHaveLength(CHAIN - 1);
    expect(sbom === `${JSON.stringify(JSON.parse(sbom), null, 2)}\n`).toBe(true);
  });

  test(
    'is refused where each of its links would be described with all the others',
    async () => {
      const { changeset } = await anonymous.read(END);
      const required = (count: number) => {
        const tuples = copiesAfter(0, count).map(({ name }) => ['shed', name, 'admin', changeset].join('__esep__'));
        const request = anonymous.request('post', '/repository/get_required_repo_info_dict');
        return request.type('form').send({ encoded_str: encode(tuples.join('__esepii__')) });
      };
      expect((await required(100).expect(200)).body.repo_info_dicts).toHaveLength(100);
      const { body } = await required(CHAIN).expect(422);
      expect([body.code, body.err_msg]).toEqual(['reply-too-large', expect.stringContaining('Ask for fewer')]);
      const wanted = copiesAfter(0, CHAIN);
      expect(await refusal(anonymous.post('/locks/resolve', { wanted }))).toBe('422 reply-too-large');
    },
    SLOW_MS,
  );

  test(
    'of replacements is followed for a few pins, and refused for all',
    async () => {
      await db.query(`UPDATE revisions SET replacement_id = pins.revision_id FROM pins
      WHERE pinned_id = id AND kind = 'dependency'`);
      const check = (count: number) =>
        anonymous.post('/locks/check', { pins: copiesAfter(0, count).map(({ name }) => `admin/${name}@1`) });
      const { items } = (await check(2).expect(200)).body;
      expect(items.map(({ upgradePath }) => upgradePath.length)).toEqual([CHAIN - 1, CHAIN - 2]);
      expect(await refusal(check(CHAIN))).toBe('422 reply-too-large');
    },
    SLOW_MS,
  );
});

test(
  'a suite of 300 with 600 revisions has its metadata, though that is larger than the heap could hold',
  async () => {
    const reply = await open(suiteMetadata);
    let [revisions, members, rest] = [0, 0, ''];
    for await (const chunk of reply.setEncoding('utf8')) {
      const parts = (rest + chunk).split('"changeset_revision"');
      rest = parts.pop()!;
      revisions += parts.filter((part) => /"\d+:[0-9a-f]{12}":{/.test(part)).length;
      members += parts.filter((part) => part.includes('"name":"copy_')).length;
    }
    // The last member is in what is left.
    expect([reply.statusCode, revisions, members + 1]).toEqual([200, REVISIONS, REVISIONS * MEMBERS]);
    expect(rest.endsWith(']}]}}')).toBe(true);
  },
  SLOW_MS,
);

test(
  'lists that are loaded as they are sent are whole and in order',
  async () => {
    const names = (await json(anonymous, '/api/repositories', { sort_by: 'create_time' })).map(({ name }) => name);
    expect([names.length, new Set(names).size, names[0]]).toEqual([CHAIN + MEMBERS + 3, names.length, 'small']);
    expect(await anonymous.read('/toolinfo.json')).toHaveLength(names.length);
    const tools = await json(anonymous, '/ga4gh/trs/v2/tools', { offset: 2, limit: 200 });
    expect(tools.map(({ name, versions }) => [name, versions.length])).toEqual(
      copiesAfter(0, 200).map(({ name }) => [name, 1]),
    );
  },
  SLOW_MS,
);

test(
  'a revision with more files than one query reads has them all in its tarball, its index and a comparison',
  async () => {
    const files = Object.fromEntries(Array.from({ length: FILES }, (_, n) => [`test-data/é_${n}.txt`, `${n % 3}\n`]));
    const path = await admin.create('crowded');
    const lines = (step: number) => Array.from({ length: 900 }, (_, n) => `${n % 2 ? n : n * step}\n`).join('');
    await admin.publish(path, tool('crowded', '1', { 'changed.txt': lines(-1) }));
    const { changeset } = await admin.publish(path, tool('crowded', '2', { ...files, 'changed.txt': lines(1000) }));

    const packed = await unpacked(anonymous, '/repos/admin/crowded/archive/tip.tar.gz');
    for (const [name, text] of Object.entries(files)) expect(packed[`crowded-${changeset}/${name}`]?.text).toBe(text);
    expect(await json(anonymous, '/ga4gh/trs/v2/tools/admin~crowded/versions/2/GALAXY/files')).toHaveLength(FILES + 2);
    const { files: changes } = await anonymous.read(`${path}/compare/1/2`);
    expect([changes.length, changes[0].patch.match(/^\+\d/gm).length]).toEqual([FILES + 2, 449]);
  },
  SLOW_MS,
);

test(
  'a graph that weighs too much is refused with advice, before it is loaded',
  async () => {
    const pad = (length: number) =>
      db.query(`UPDATE installables SET description = repeat('x', ${length}) WHERE name LIKE 'copy%'`);
    await pad(20_000);
    const { body, status } = await anonymous.get(`${END}/sbom`);
    await pad(0);
    expect([status, body.code, body.detail]).toEqual([
      422,
      'reply-too-large',
      expect.stringMatching(/48 MiB.*Ask for/),
    ]);
  },
  SLOW_MS,
);

describe('while a costly read has the only place', () => {
  /** Starts a plan that waits for a lock in the database, until the test ends or rolls back. */
  async function occupy() {
    await db.query('BEGIN; LOCK signatures');
    const plan = anonymous.get(`${END}/install-plan`).then(({ status }) => status);
    const blocked = "SELECT FROM pg_locks WHERE relation = 'signatures'::regclass AND NOT granted";
    while ((await db.query(blocked)).rowCount === 0) await sleep(20);
    return async () => {
      await db.query('ROLLBACK');
      expect(await plan).toBe(200);
    };
  }

  test(
    'Galaxy gets a small tool, and a waiter whose client leaves is dropped',
    async () => {
      const small = await anonymous.read('/installables/admin/template/revisions/1');
      const { id } = await anonymous.read('/installables/admin/template');
      const release = await occupy();
      expect(await metric({ admin }, 'shed_costly_reads')).toBe(1);
      const waiter = get(anonymous.url + suiteMetadata).on('error', () => undefined);
      await untilMetric('shed_costly_reads_waiting', 1);

      expect((await json(anonymous, INSTALL_INFO, changesetOf(small)))[2]).toHaveProperty('template');
      for (const path of [`/api/repositories/${id}/metadata`, '/repos/admin/template?cmd=getbundle']) {
        await anonymous.request('get', path).expect(200);
      }
      waiter.destroy();
      await untilMetric('shed_costly_reads_waiting', 0);
      await release();
      await untilMetric('shed_costly_reads', 0);
    },
    SLOW_MS,
  );

  test(
    'another is refused after its wait, in the shape of its protocol',
    async () => {
      const { sha256 } = await anonymous.read('/installables/admin/small/revisions/1');
      await serve({ SHED_WAIT_SECONDS: '1' });
      const release = await occupy();
      const replies = await Promise.all([
        anonymous.get('/toolinfo.json'),
        anonymous.request('get', '/api/repositories'),
        anonymous.request('get', '/ga4gh/trs/v2/tools'),
        anonymous.request('get', `/v2/admin/small/blobs/sha256:${sha256}`).set('Range', 'bytes=-1'),
        anonymous.request('get', '/repos/admin/small?cmd=getbundle'),
      ]);
      expect(replies.map(({ status, headers }) => [status, headers['retry-after']])).toEqual(Array(5).fill([429, '5']));
      expect(replies.map(({ body }) => body)).toMatchObject([
        { code: 'busy' },
        { code: 'busy', err_code: 429_000 },
        { code: 429 },
        { errors: [{ code: 'TOOMANYREQUESTS' }] },
        { code: 'busy' },
      ]);
      await release();
      await serve();
    },
    SLOW_MS,
  );
});

test(
  'a client that stops reading keeps neither a place nor a connection, and can go on later',
  async () => {
    const stalled = await open(suiteMetadata);
    await anonymous.get(`${END}/install-plan`).expect(200);
    await untilMetric('shed_costly_reads', 0);
    const inTransaction = "SELECT FROM pg_stat_activity WHERE datname = current_database() AND state LIKE 'idle in%'";
    expect((await db.query(inTransaction)).rowCount).toBe(0);
    let bytes = 0;
    for await (const chunk of stalled) if ((bytes += chunk.length) > 20e6) break;
    expect(bytes).toBeGreaterThan(20e6);
  },
  SLOW_MS,
);

test(
  'of two stalled replies that hold too much memory together, one is cut off',
  async () => {
    await db.query(`UPDATE installables SET description = repeat('x', 120000) WHERE id IN (
    SELECT pinned_id FROM pins WHERE kind = 'member')`);
    const first = await open(suiteMetadata);
    await untilMetric('shed_costly_reads', 0);
    const second = await open(suiteMetadata);
    await untilMetric('shed_costly_reads', 0);
    const replies = [first, second];
    await expect(Promise.race(replies.map((reply) => finished(reply.resume())))).rejects.toThrow('aborted');
    for (const reply of replies) reply.destroy();
  },
  SLOW_MS,
);
