import type { DataSource, EntityManager } from 'typeorm';
import { connect, type Connecting } from './connection.js';
import { type Actor, Events, forgetEvents } from './events.js';
import { allowSlowSteps, StepResults } from './slow-steps.js';
import { WriteQueue } from './write-queue.js';

// An instance that stalls in a write would keep its locks, so PostgreSQL ends that transaction.
const STALL_LIMIT = "SET LOCAL idle_in_transaction_session_timeout = '15s'";

export class Database {
  readonly events = new Events();

  private constructor(
    readonly source: DataSource,
    readonly url: string,
    readonly writes: WriteQueue,
  ) {}

  static async connect(connecting: Connecting, waitSeconds: number): Promise<Database> {
    // Writes get half of the pool at most, which keeps room for reads.
    const writes = new WriteQueue(Math.floor(connecting.poolSize / 2), waitSeconds * 1000);
    return new Database(await connect(connecting), connecting.url, writes);
  }

  /** Returns the manager for queries outside a transaction, where no event can be emitted. */
  get manager(): EntityManager {
    return this.source.manager;
  }

  /**
   * Runs `work` and the listeners, confirms the actor's rights, and commits. If `work` has to wait for a lock or a slow
   * step, it is rolled back and run again, so it must use only `tx` and have no other effect.
   */
  write<Result>(actor: Actor | null, work: (tx: EntityManager) => Promise<Result>): Promise<Result> {
    const results = new StepResults();
    return this.writes.run(actor, (lockWaitMs) =>
      this.events.collect(
        (inside) => this.source.transaction(inside),
        async (tx) => {
          await tx.query(`SET LOCAL lock_timeout = ${lockWaitMs}; ${STALL_LIMIT}`);
          allowSlowSteps(tx, results);
          return work(tx);
        },
        actor,
      ),
    );
  }

  /** Runs `work` in a plain transaction, which can emit no events. An actor's changes go through `write`. */
  transaction<Result>(work: (tx: EntityManager) => Promise<Result>): Promise<Result> {
    return this.source.transaction(work);
  }

  writeOrRehearse<Result>(
    actor: Actor,
    dryRun: boolean | undefined,
    work: (tx: EntityManager) => Promise<Result>,
  ): Promise<Result> {
    return dryRun ? this.rehearse(actor, work) : this.write(actor, work);
  }

  /** Runs `work` and then undoes it. No listener hears of its events. */
  async rehearse<Result>(actor: Actor, work: (tx: EntityManager) => Promise<Result>): Promise<Result> {
    return this.write(actor, async (tx) => {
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

/** Makes transactions that name the same thing wait for each other. locks.ts gives the order in which to take locks. */
export async function takeTurn(tx: EntityManager, thing: string): Promise<void> {
  await tx.query('SELECT pg_advisory_xact_lock(hashtextextended($1, 0))', [thing]);
}
