import type pg from 'pg';
import type { DataSource } from 'typeorm';
import { sha256Of } from '../../formats/files.js';

// Each prepared statement costs PostgreSQL some tens of kilobytes, on every connection that has run it.
const MOST_PER_CONNECTION = 200;
const READ = /^(SELECT|WITH)\b/;

/**
 * Gives reads a name, so that a connection parses and plans each once. TypeORM has no option for this, so it reaches
 * into the pool. docs/performance.md says what that gains.
 */
export function prepareReads(source: DataSource): void {
  const pool = (source.driver as unknown as { master: pg.Pool }).master;
  const adapted = new WeakSet<pg.PoolClient>();
  pool.on('acquire', (client) => {
    if (!adapted.has(client)) adapted.add(nameReads(client));
  });
}

function nameReads(client: pg.PoolClient): pg.PoolClient {
  const query = client.query.bind(client) as (...args: unknown[]) => unknown;
  const names = new Map<string, string>();
  const naming = (text: unknown, values: unknown, ...rest: unknown[]): unknown => {
    if (typeof text !== 'string' || !Array.isArray(values) || !READ.test(text)) return query(text, values, ...rest);
    // The name comes from the text, so that behind a pooler which mixes up connections, it can never run another query.
    if (!names.has(text) && names.size < MOST_PER_CONNECTION) names.set(text, sha256Of(text).slice(0, 32));
    return query({ text, name: names.get(text) }, values, ...rest);
  };
  return Object.assign(client, { query: naming });
}
