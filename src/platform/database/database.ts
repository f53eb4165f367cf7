import {
  DataSource,
  type EntityManager,
  type EntityTarget,
  type FindOperator,
  getMetadataArgsStorage,
  Like,
  type MigrationInterface,
  type ObjectLiteral,
  type QueryDeepPartialEntity,
} from 'typeorm';
import { messageOf, ShedError, systemCodeOf } from '../errors/shed-error.js';
import { hasAnnouncedChange } from './changes.js';
import { PostgresNaming } from './naming.js';

const OLDEST_POSTGRES = 15;
const MIGRATION_LOCK = 0x5ed;
const DEADLOCK = '40P01';
const ROWS_PER_INSERT = 1000;

export type Migration = new () => MigrationInterface;

export class Database {
  /** Called when a transaction of this process has announced a change, before anyone is told that it succeeded. */
  onOwnChange: () => void = () => undefined;

  private constructor(
    readonly source: DataSource,
    readonly url: string,
  ) {}

  /** Connects, and brings the schema up to date. */
  static async open(url: string, migrations: Migration[]): Promise<Database> {
    const source = new DataSource({
      type: 'postgres',
      url,
      // Every entity that a loaded module has declared.
      entities: getMetadataArgsStorage().tables.map((table) => table.target),
      migrations,
      namingStrategy: new PostgresNaming(),
      installExtensions: false,
      poolSize: 20,
      connectTimeoutMS: 30_000,
    });
    try {
      await source.initialize();
      await migrate(source);
    } catch (error) {
      if (source.isInitialized) await source.destroy();
      const cause = messageOf(error) || systemCodeOf(error);
      throw new ShedError('cannot-start', `The database cannot be used: ${cause ?? 'no answer'}.`);
    }
    return new Database(source, url);
  }

  /** For reads outside a transaction. */
  get manager(): EntityManager {
    return this.source.manager;
  }

  /** Runs `work` again if PostgreSQL broke a deadlock by cancelling it. Inside, use only `tx`: the pool may be empty. */
  async transaction<Result>(work: (tx: EntityManager) => Promise<Result>): Promise<Result> {
    for (let attempt = 1; ; attempt++) {
      let used: EntityManager | undefined;
      try {
        return await this.source.transaction((tx) => work((used = tx)));
      } catch (error) {
        if (systemCodeOf(error) !== DEADLOCK || attempt === 3) throw error;
      } finally {
        if (used && hasAnnouncedChange(used)) this.onOwnChange();
      }
    }
  }

  /** Runs `work` and then undoes it. */
  async rehearse<Result>(work: (tx: EntityManager) => Promise<Result>): Promise<Result> {
    return this.transaction(async (tx) => {
      await tx.query('SAVEPOINT rehearsal');
      const result = await work(tx);
      await tx.query('ROLLBACK TO SAVEPOINT rehearsal');
      return result;
    });
  }

  async close(): Promise<void> {
    await this.source.destroy();
  }
}

/** Makes transactions that name the same thing wait for each other. */
export async function takeTurn(tx: EntityManager, thing: string): Promise<void> {
  await tx.query('SELECT pg_advisory_xact_lock(hashtextextended($1, 0))', [thing]);
}

/** A LIKE pattern for lower-case text that holds `part`, whose own `%` and `_` mean themselves. */
export function likePattern(part: string): string {
  return `%${part.toLowerCase().replace(/[\\%_]/g, '\\$&')}%`;
}

export function containing(part = ''): FindOperator<string> {
  return Like(likePattern(part));
}

/** Inserts any number of rows; one statement can hold only 65,535 values. */
export async function insertAll<Row extends ObjectLiteral>(
  tx: EntityManager,
  entity: EntityTarget<Row>,
  rows: QueryDeepPartialEntity<Row>[],
): Promise<void> {
  for (let start = 0; start < rows.length; start += ROWS_PER_INSERT) {
    const values = rows.slice(start, start + ROWS_PER_INSERT);
    await tx.createQueryBuilder().insert().into(entity).values(values).updateEntity(false).execute();
  }
}

/** Inserts a row and returns true, or returns false if one of its unique values is taken. */
export async function insertUnlessTaken<Row extends ObjectLiteral>(
  tx: EntityManager,
  entity: EntityTarget<Row>,
  row: QueryDeepPartialEntity<Row>,
): Promise<boolean> {
  const insert = tx.createQueryBuilder().insert().into(entity).values(row);
  const result = await insert.orIgnore().returning('1').updateEntity(false).execute();
  return (result.raw as unknown[]).length > 0;
}

async function migrate(source: DataSource): Promise<void> {
  const [server] = await source.query<[{ major: number }]>(
    "SELECT current_setting('server_version_num')::int / 10000 AS major",
  );
  if (server.major < OLDEST_POSTGRES) {
    throw new Error(`it is PostgreSQL ${server.major}, and ${OLDEST_POSTGRES} or later is needed`);
  }
  // The lock lets several sheds start on one database at once.
  await source.transaction(async (holder) => {
    await holder.query('SELECT pg_advisory_xact_lock($1)', [MIGRATION_LOCK]);
    await source.runMigrations({ transaction: 'each' });
  });
}
