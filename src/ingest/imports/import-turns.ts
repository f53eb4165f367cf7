/** Two imports from one shed would meet in the repositories that both need, so the command and the mirror take turns. */
import type { EntityManager } from 'typeorm';
import type { Database } from '../../platform/database/database.js';

const KEY = 'hashtextextended($1, 0)';

function turnAt(url: string): [string] {
  return [`the turn to import from ${new URL(url).host}`];
}

/** Waits for the turn, and keeps it for as long as the session's connection lasts. */
export async function waitForImportTurn(session: EntityManager, url: string): Promise<void> {
  await session.query(`SELECT pg_advisory_lock(${KEY})`, turnAt(url));
}

/** Runs `work` with the turn. It returns undefined at once if somebody else has that. */
export async function unlessImporting<Result>(
  db: Database,
  url: string,
  work: () => Promise<Result>,
): Promise<Result | undefined> {
  const runner = db.source.createQueryRunner();
  try {
    const [{ isOurs }] = await runner.manager.query<[{ isOurs: boolean }]>(
      `SELECT pg_try_advisory_lock(${KEY}) AS "isOurs"`,
      turnAt(url),
    );
    if (!isOurs) return undefined;
    return await work().finally(() => runner.query(`SELECT pg_advisory_unlock(${KEY})`, turnAt(url)));
  } finally {
    await runner.release();
  }
}
