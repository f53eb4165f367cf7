/** Two imports from one shed would meet in the repositories that both need, so they take turns. */
import type { EntityManager } from 'typeorm';
import { formatName, type InstallableName } from '../../formats/names.js';
import type { Database } from '../../platform/database/database.js';

const KEY = 'hashtextextended($1, 0)';

function turnAt(url: string): [string] {
  return [`the turn to import from ${new URL(url).host}`];
}

/** Waits for the turn, and keeps it for as long as the session's connection lasts. */
export async function waitForImportTurn(session: EntityManager, url: string): Promise<void> {
  await session.query(`SELECT pg_advisory_lock(${KEY})`, turnAt(url));
}

/** Runs `work` with the turn, and lets it ask whether others wait. Returns undefined at once if another has the turn. */
export async function unlessImporting<Result>(
  db: Database,
  url: string,
  work: (isAwaited: () => Promise<boolean>) => Promise<Result>,
): Promise<Result | undefined> {
  const runner = db.source.createQueryRunner();
  try {
    const [{ isOurs }] = await runner.manager.query<[{ isOurs: boolean }]>(
      `SELECT pg_try_advisory_lock(${KEY}) AS "isOurs"`,
      turnAt(url),
    );
    if (!isOurs) return undefined;
    const waiters = 'SELECT FROM pg_locks WHERE NOT granted AND pg_backend_pid() = ANY(pg_blocking_pids(pid))';
    const isAwaited = async (): Promise<boolean> => (await runner.manager.query<unknown[]>(waiters)).length > 0;
    return await work(isAwaited).finally(() => runner.query(`SELECT pg_advisory_unlock(${KEY})`, turnAt(url)));
  } finally {
    await runner.release();
  }
}

/** The imports within the process that has the turn take turns at each repository. A step must not wait for another. */
export class RepositoryTurns {
  private readonly lastSteps = new Map<string, Promise<unknown>>();

  async take<Result>(name: InstallableName, step: () => Promise<Result>): Promise<Result> {
    const key = formatName(name);
    const own = (this.lastSteps.get(key) ?? Promise.resolve()).then(step, step);
    this.lastSteps.set(key, own);
    try {
      return await own;
    } finally {
      if (this.lastSteps.get(key) === own) this.lastSteps.delete(key);
    }
  }
}
