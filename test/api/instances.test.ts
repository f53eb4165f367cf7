// Two processes on one PostgreSQL and one bucket.
import { once } from 'node:events';
import { type AddressInfo, connect, createServer, type Socket } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { afterAll, beforeAll, expect, test } from '@jest/globals';
import pg from 'pg';
import { sha256Of } from '../../src/formats/files.js';
import { Client } from '../support/client.js';
import { tempFolder } from '../support/folders.js';
import { warm } from '../support/metrics.js';
import { dependencies, tool } from '../support/packages.js';
import { useS3 } from '../support/s3.js';
import { ServerProcess } from '../support/server-process.js';
import { createDatabase } from '../support/shed.js';

const TOKEN = 'the-admin-token-that-both-instances-have';
// Not a measure of speed: after this long, an instance has either heard of a write or stopped using its cache.
const PROMISED_MS = 1000;

/** Stands between an instance and PostgreSQL, and can lose the connections on which changes are announced. */
class Relay {
  private readonly listeners: Socket[][] = [];
  private readonly server = createServer((client) => {
    const { host, port } = new pg.Client(this.target);
    const database = host.startsWith('/') ? connect(`${host}/.s.PGSQL.${port}`) : connect(port, host);
    client.once('data', (greeting) => greeting.includes('shed_changed') && this.listeners.push([client, database]));
    client.pipe(database).pipe(client);
    for (const socket of [client, database])
      socket.on('error', () => undefined).on('close', () => [client.destroy(), database.destroy()]);
  }).unref();

  constructor(private readonly target: string) {}

  async url() {
    await once(this.server.listen(0, '127.0.0.1'), 'listening');
    return Object.assign(new URL(this.target), { host: `127.0.0.1:${(this.server.address() as AddressInfo).port}` })
      .href;
  }

  lose(how: 'closed' | 'silent') {
    const lost = this.listeners.splice(0).flat();
    for (const socket of lost) void (how === 'closed' ? socket.destroy() : socket.unpipe());
    return lost.length > 0;
  }
}

const s3 = useS3();
const servers: ServerProcess[] = [];
let database: Awaited<ReturnType<typeof createDatabase>>, relay: Relay;
let one: Awaited<ReturnType<typeof start>>, other: typeof one;

async function start(url: string) {
  const env = { ...s3.settings, DATABASE_URL: url, SHED_URL: 'https://shed.example.org', SHED_ADMIN_TOKEN: TOKEN };
  const server = new ServerProcess({ ...env, SHED_DATA_DIR: tempFolder() });
  servers.push(server);
  const anonymous = await server.ready();
  return { server, anonymous, admin: new Client(anonymous.url, TOKEN, 'admin') };
}

beforeAll(async () => {
  database = await createDatabase();
  relay = new Relay(database.url);
  [one, other] = await Promise.all([start(database.url), start(await relay.url())]);
});

afterAll(async () => {
  await Promise.all(servers.map((server) => server.stop()));
  await database.drop();
});

test('a publish on one is seen on the other: at once by its writer, and within a second by everyone', async () => {
  const path = await one.admin.create('shared');
  await warm(other, () => other.anonymous.get(path));
  const { sha256 } = await one.admin.publish(path, tool('sort', '1'));
  expect((await other.admin.read(path)).latest).toBe('1');
  expect(sha256Of(await other.anonymous.bytes(`${path}/revisions/1/archive`))).toBe(sha256);
  await sleep(PROMISED_MS);
  expect((await other.anonymous.read(path)).latest).toBe('1');
});

test.each(['open', 'closed', 'silent'] as const)(
  'a quarantine on one holds on the other within a second, with the connection for changes %s',
  async (state) => {
    const path = await one.admin.create(state);
    await one.admin.publish(path, tool(state, '1'));
    const suite = await one.admin.create(`suite_${state}`);
    await one.admin.publish(suite, dependencies(`admin/${state}`));
    const download = () => other.anonymous.get(`${path}/revisions/1/archive`);
    const plan = () => other.anonymous.get(`${suite}/revisions/latest/install-plan`);
    for (const ask of [download, plan]) await warm(other, ask);

    if (state !== 'open') expect(relay.lose(state)).toBe(true);
    await one.admin.put(`${path}/revisions/1/quarantine`, { reason: 'Malware' }).expect(200);
    await sleep(PROMISED_MS);
    for (const ask of [download, plan]) await ask().expect(410);

    // The cache comes back by itself, without what it held.
    await warm(other, () => other.anonymous.get(path));
    for (const ask of [download, plan]) await ask().expect(410);
  },
);

test('a writer reads its own write at once, even in a suite and while its connection for changes is silent', async () => {
  const plan = () => other.anonymous.get('/installables/admin/suite_open/revisions/latest/install-plan');
  const quarantine = '/installables/admin/open/revisions/1/quarantine';
  await other.admin.delete(quarantine).expect(200);
  await warm(other, plan);
  expect(relay.lose('silent')).toBe(true);
  await other.admin.put(quarantine, { reason: 'Malware' }).expect(200);
  await plan().expect(410);
});

test('killing one loses nothing that it acknowledged', async () => {
  const paths = await Promise.all(['left', 'middle', 'right'].map((name) => one.admin.create(name)));
  const acknowledged: { url: string; sha256: string }[] = [];
  const keepPublishing = async (path: string) => {
    for (let version = 1; ; version++) {
      const reply = await one.admin.upload(path, tool('sort', String(version), { path })).catch(() => undefined);
      if (!reply) return;
      expect(reply.status).toBe(201);
      if (acknowledged.push({ url: `${path}/revisions/${version}`, sha256: reply.body.sha256 }) === 8)
        void one.server.stop('SIGKILL');
    }
  };
  await Promise.all(paths.map(keepPublishing));

  expect(acknowledged.length).toBeGreaterThanOrEqual(8);
  for (const { url, sha256 } of acknowledged)
    expect(sha256Of(await other.anonymous.bytes(`${url}/archive`))).toBe(sha256);
  for (const path of paths) await other.admin.publish(path, tool('sort', '100'));
});
