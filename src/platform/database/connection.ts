import type { ClientBase } from 'pg';
import { DataSource, type EntityManager, getMetadataArgsStorage, type MigrationInterface } from 'typeorm';
import { unusable } from './connection-failures.js';
import { OLDEST_POSTGRES } from './embedded-programs.js';
import { LOCKS } from './locks.js';
import { PostgresNaming } from './naming.js';
import { firstQuery } from './pooler.js';
import { breakSilentConnections } from './silence.js';

const IDLE_MS = 5 * 60 * 1000;
// PostgreSQL's defaults suit long reports on spinning disks. They make short queries scan tables, or stop to compile.
export const PLANNER_SETTINGS = 'SET random_page_cost = 1.1; SET jit = off';
// Without keep-alives, a transaction that the network has cut off keeps its locks for two hours.
export const KEEPALIVE_SETTINGS =
  'SET tcp_keepalives_idle = 30; SET tcp_keepalives_interval = 10; SET tcp_keepalives_count = 3';
// Hosted databases often keep extensions in a schema of their own. It goes last, so that no table is made in it.
const FIND_TRIGRAMS = `
  SELECT set_config('search_path', current_setting('search_path') || ', ' || quote_ident(nspname), false)
  FROM pg_extension JOIN pg_namespace ON pg_namespace.oid = extnamespace
  WHERE extname = 'pg_trgm' AND nspname <> ALL(current_schemas(true)) AND current_schema() IS NOT NULL`;
const CONNECT_MS = 30_000;
const FIRST_ANSWER_MS = 10_000;

/** A serving shed shows under this name in pg_stat_activity. */
export const SERVER_NAME = 'shed_server';

export type Migration = new () => MigrationInterface;

export interface Connecting {
  url: string;
  migrations: Migration[];
  applicationName: string;
  poolSize: number;
}

/**
 * Spells out that the driver verifies the server's certificate and name in every mode that asks for TLS. Its next major
 * version would stop doing so for these modes, as libpq does, unless the URL said `verify-full`.
 */
export function verifyingUrl(url: string): string {
  if (/[?&]uselibpqcompat=true(&|$)/.test(url)) return url;
  return url.replace(/(?<=[?&]sslmode=)(prefer|require|verify-ca)(?=&|$)/g, 'verify-full');
}

/** Opens a pool of connections, and leaves the schema as it is. */
export async function connect({ url, migrations, applicationName, poolSize }: Connecting): Promise<DataSource> {
  const source: DataSource = new DataSource({
    type: 'postgres',
    url,
    applicationName,
    // The entities are all those that the loaded modules have declared.
    entities: getMetadataArgsStorage().tables.map((table) => table.target),
    migrations,
    namingStrategy: new PostgresNaming(),
    installExtensions: false,
    poolSize,
    connectTimeoutMS: CONNECT_MS,
    extra: {
      onConnect: (client: ClientBase) => prepareSession(client, source.isInitialized),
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
    await requireTrigrams(source.manager);
  } catch (error) {
    if (source.isInitialized) await source.destroy();
    throw unusable(error);
  }
  breakSilentConnections(source, url);
  return source;
}

/** Returns the names of the migrations that have run, oldest first. */
export async function appliedMigrations(db: EntityManager): Promise<string[]> {
  // Another program's table of that name may be later on the search path.
  const [{ exists }] = await db.query<[{ exists: boolean }]>(
    "SELECT to_regclass(quote_ident(current_schema()) || '.migrations') IS NOT NULL AS exists",
  );
  if (!exists) return [];
  return (await db.query<{ name: string }[]>('SELECT name FROM migrations ORDER BY id')).map(({ name }) => name);
}

function prepareSession(client: ClientBase, warns: boolean): Promise<void> {
  const query = {
    text: `${PLANNER_SETTINGS}; ${KEEPALIVE_SETTINGS}; ${FIND_TRIGRAMS}`,
    query_timeout: FIRST_ANSWER_MS,
  };
  return firstQuery(client, query, warns);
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

/** Says what an administrator must do if the shed's role can neither use pg_trgm nor create it. */
async function requireTrigrams(db: EntityManager): Promise<void> {
  const [extension] = await db.query<{ schema: string | null; role: string; allowed: boolean }[]>(
    `SELECT extnamespace::regnamespace::text AS schema, quote_ident(current_user) AS role,
       coalesce(has_schema_privilege(extnamespace, 'USAGE'), has_database_privilege(current_database(), 'CREATE')) AS allowed
     FROM pg_available_extensions FULL JOIN pg_extension ON extname = name WHERE 'pg_trgm' IN (name, extname)`,
  );
  if (!extension) throw new Error("its server lacks the extension pg_trgm. Install PostgreSQL's contrib package there");
  const { schema, role, allowed } = extension;
  if (allowed) return;
  const [fault, remedy] = schema
    ? [`use the schema ${schema}, which holds pg_trgm`, `GRANT USAGE ON SCHEMA ${schema} TO ${role}`]
    : ['create the extension pg_trgm', 'CREATE EXTENSION pg_trgm'];
  throw new Error(`the role ${role} may not ${fault}. Have an administrator run \`${remedy}\` in that database`);
}

/** Brings the schema up to date. */
export async function migrate(source: DataSource): Promise<void> {
  // The lock lets several sheds start on one database at once.
  await source
    .transaction(async (holder) => {
      await holder.query('SELECT pg_advisory_xact_lock($1)', [LOCKS.migrating]);
      await source.runMigrations({ transaction: 'each' });
    })
    .catch((error: unknown) => {
      throw unusable(error);
    });
}
