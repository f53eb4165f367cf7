import type { ClientBase } from 'pg';
import { DataSource, type EntityManager, getMetadataArgsStorage, type MigrationInterface } from 'typeorm';
import { messageOf, ShedError, systemCodeOf } from '../../formats/errors/shed-error.js';
import { Events, forgetEvents } from './events.js';
import { LOCKS } from './locks.js';
import { PostgresNaming } from './naming.js';
import { breakSilentConnections } from './silence.js';

const OLDEST_POSTGRES = 15;
const IDLE_MS = 5 * 60 * 1000;
const DEADLOCK = '40P01';
// PostgreSQL's defaults suit long reports on spinning disks. They make short queries scan tables, or stop to compile.
const PLANNER_SETTINGS = 'SET random_page_cost = 1.1; SET jit = off';
// Without keep-alives, a transaction that the network has cut off keeps its locks for two hours.
export const KEEPALIVE_SETTINGS =
  'SET tcp_keepalives_idle = 30; SET tcp_keepalives_interval = 10; SET tcp_keepalives_count = 3';
const CONNECT_MS = 30_000;

/** A serving shed shows under this name in pg_stat_activity. */
export const SERVER_NAME = 'shed_server';

export type Migration = new () => MigrationInterface;

export class Database {
  readonly events = new Events();

  private constructor(
    readonly source: DataSource,
    readonly url: string,
  ) {}

  /** Connects, and brings the schema up to date. */
  static async open(url: string, migrations: Migration[]): Promise<Database> {
    const database = await Database.connect(url, migrations, SERVER_NAME);
    await migrate(database.source).catch((error: unknown) => giveUp(database.source, error));
    return database;
  }

  /** Connects, and leaves the schema as it is. */
  static async connect(url: string, migrations: Migration[], applicationName: string): Promise<Database> {
    const source = new DataSource({
      type: 'postgres',
      url,
      applicationName,
      // The entities are all those that the loaded modules have declared.
      entities: getMetadataArgsStorage().tables.map((table) => table.target),
      migrations,
      namingStrategy: new PostgresNaming(),
      installExtensions: false,
      poolSize: 20,
      connectTimeoutMS: CONNECT_MS,
      extra: {
        onConnect: prepareSession,
        // Idle connections are kept for long, because a new one has to plan every query again.
        idleTimeoutMillis: IDLE_MS,
        // Keep-alives notice a connection that has died while new ones work, as after a failover.
        keepAlive: true,
        keepAliveInitialDelayMillis: CONNECT_MS,
      },
    });
    try {
      await source.initialize();
      await refuseUnusable(source.manager, migrations);
    } catch (error) {
      await giveUp(source, error);
    }
    breakSilentConnections(source, url);
    return new Database(source, url);
  }

  /** Returns the manager for queries outside a transaction, where no event can be emitted. */
  get manager(): EntityManager {
    return this.source.manager;
  }

  /**
   * Runs `work`, then the listeners of its events, and commits. It starts again if PostgreSQL broke a deadlock by
   * cancelling it. `work` must use only `tx`, because the pool may have no other connection left.
   */
  async transaction<Result>(work: (tx: EntityManager) => Promise<Result>): Promise<Result> {
    for (let attempt = 1; ; attempt++) {
      try {
        return await this.events.collect((inside) => this.source.transaction(inside), work);
      } catch (error) {
        if (systemCodeOf(error) !== DEADLOCK || attempt === 3) throw error;
      }
    }
  }

  /** Runs `work` and then undoes it. No listener hears of its events. */
  async rehearse<Result>(work: (tx: EntityManager) => Promise<Result>): Promise<Result> {
    return this.transaction(async (tx) => {
      await tx.query('SAVEPOINT rehearsal');
      const result = await work(tx);
      await tx.query('ROLLBACK TO SAVEPOINT rehearsal');
      forgetEvents(tx);
      return result;
    });
  }

  /** Rejects if the database does not answer. */
  async ping(): Promise<void> {
    await this.manager.query('SELECT 1');
  }

  async close(): Promise<void> {
    await this.source.destroy();
  }
}

/** Makes transactions that name the same thing wait for each other. */
export async function takeTurn(tx: EntityManager, thing: string): Promise<void> {
  await tx.query('SELECT pg_advisory_xact_lock(hashtextextended($1, 0))', [thing]);
}

/** Returns the names of the migrations that have run, oldest first. */
export async function appliedMigrations(db: EntityManager): Promise<string[]> {
  const [{ exists }] = await db.query<[{ exists: boolean }]>("SELECT to_regclass('migrations') IS NOT NULL AS exists");
  if (!exists) return [];
  return (await db.query<{ name: string }[]>('SELECT name FROM migrations ORDER BY id')).map(({ name }) => name);
}

function prepareSession(client: ClientBase): Promise<unknown> {
  const query = { text: `${PLANNER_SETTINGS}; ${KEEPALIVE_SETTINGS}`, query_timeout: CONNECT_MS };
  return client.query(query);
}

async function giveUp(source: DataSource, error: unknown): Promise<never> {
  if (source.isInitialized) await source.destroy();
  const cause = messageOf(error) || systemCodeOf(error);
  throw new ShedError('cannot-start', `The database cannot be used: ${cause ?? 'no answer'}.`);
}

async function refuseUnusable(db: EntityManager, migrations: Migration[]): Promise<void> {
  const [server] = await db.query<[{ major: number }]>(
    "SELECT current_setting('server_version_num')::int / 10000 AS major",
  );
  if (server.major < OLDEST_POSTGRES) {
    throw new Error(`it is PostgreSQL ${server.major}, and ${OLDEST_POSTGRES} or later is needed`);
  }
  const unknown = (await appliedMigrations(db)).find((applied) => !migrations.some(({ name }) => name === applied));
  if (unknown) throw new Error(`a newer Galaxy Shed has changed it (${unknown}). Install that release, or a later one`);
}

async function migrate(source: DataSource): Promise<void> {
  // The lock lets several sheds start on one database at once.
  await source.transaction(async (holder) => {
    await holder.query('SELECT pg_advisory_xact_lock($1)', [LOCKS.migrating]);
    await source.runMigrations({ transaction: 'each' });
  });
}
