import { randomBytes } from 'node:crypto';
import { join } from 'node:path';
import { afterAll, beforeAll, jest } from '@jest/globals';
import pg from 'pg';
import type { RunningShed } from '../../src/server/start-shed.js';
import { importBuilt } from './built.js';
import { Client } from './client.js';
import { withDatabase } from './database-url.js';
import { tempFolder } from './folders.js';

// These suites carry accounts from one process to another, so they need real hashes.
if (!['faults', 'releases'].includes(process.env.TEST_SUITE)) await importBuilt('../../test/support/cheap-hashes');
const { startShed } = await importBuilt('server/start-shed');
const { Database } = await importBuilt('platform/database/database');

export const PASSWORD = 'correct horse battery';

export async function onTestServer(sql: string) {
  const client = new pg.Client(process.env.TEST_DATABASE_URL);
  await client.connect();
  await client.query(sql).finally(() => client.end());
}

export async function createDatabase() {
  const name = `test_${randomBytes(6).toString('hex')}`;
  await onTestServer(`CREATE DATABASE ${name}`);
  const url = withDatabase(process.env.TEST_DATABASE_URL, name);
  return { url, drop: () => onTestServer(`DROP DATABASE ${name} WITH (FORCE)`) };
}

/** A real shed in this process, on a free port, with an empty database and data directory. */
export class TestShed {
  readonly adminToken = randomBytes(20).toString('hex');
  running!: RunningShed;
  url!: string;
  dataDir!: string;
  anonymous!: Client;
  admin!: Client;
  private database!: Awaited<ReturnType<typeof createDatabase>>;

  async start(env: Record<string, string> = {}) {
    this.database ??= await createDatabase();
    this.dataDir ??= tempFolder();
    this.running = await startShed({
      SHED_PORT: this.url ? new URL(this.url).port : '0',
      SHED_DATA_DIR: this.dataDir,
      DATABASE_URL: this.database.url,
      SHED_ADMIN_TOKEN: this.adminToken,
      SHED_LOG_LEVEL: 'error',
      SHED_TRUSTED_ISSUERS: 'none',
      ...env,
    });
    this.url = this.running.address.replace('127.0.0.1', 'localhost');
    this.anonymous = this.as(undefined);
    this.admin = this.as(this.adminToken, 'admin');
    return this;
  }

  /** The same data and port, with other settings. */
  async restart(env: Record<string, string> = {}) {
    await this.running.stop();
    return this.start(env);
  }

  async stop() {
    await this.running?.stop();
    await this.database?.drop();
  }

  /** The server's own pool of connections. */
  get db() {
    return this.running.app.get(Database);
  }

  async queriesOf(work: () => PromiseLike<unknown>) {
    // The job that follows a publish must not add its queries.
    const dropped = "DELETE FROM jobs WHERE kind = 'deltas' AND starts = 0";
    const left = `WITH dropped AS (${dropped}) SELECT FROM jobs WHERE kind = 'deltas'`;
    while ((await this.db.manager.query(left)).length > 0);
    const spy = jest.spyOn(this.db.source.logger, 'logQuery');
    await work();
    const count = spy.mock.calls.length;
    spy.mockRestore();
    return count;
  }

  as(token: string | undefined, name = '') {
    return new Client(this.running.address, token, name);
  }

  /** Creates a user whose password is PASSWORD, and signs them in. */
  async user(name: string) {
    await this.admin.post('/users', { name, email: `${name}@example.org`, password: PASSWORD }).expect(201);
    return this.signIn(name);
  }

  async signIn(name: string, password = PASSWORD) {
    const { body } = await this.anonymous.post('/auth/login', { name, password }).expect(200);
    return this.as(body.token, name);
  }

  /** For what no route shows, or can bring about. */
  async sql(text: string, values: unknown[] = []) {
    const client = await this.connect();
    return (await client.query(text, values).finally(() => client.end())).rows;
  }

  /** Runs SQL that the triggers would refuse. */
  async tamper(text: string, values: unknown[] = []) {
    const client = await this.connect();
    await client.query('SET session_replication_role = replica');
    await client.query(text, values).finally(() => client.end());
  }

  async connect() {
    const client = new pg.Client(this.database.url);
    await client.connect();
    return client;
  }

  blobPath(sha256: string) {
    return join(this.dataDir, 'blobs', sha256.slice(0, 2), sha256);
  }
}

/** A shed for the tests of one file or one `describe`. */
export function useShed(env: Record<string, string> | (() => Record<string, string>) = {}) {
  const shed = new TestShed();
  beforeAll(() => shed.start(typeof env === 'function' ? env() : env));
  afterAll(() => shed.stop());
  return shed;
}
