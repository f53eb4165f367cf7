/**
 * Which blobs the database needs. A column called `sha256` or `…_sha256` names a blob that must exist. To be safe, a
 * blob is also kept and backed up if any other text or JSON in the database holds its hash.
 */
import type { EntityManager } from 'typeorm';
import type { BlobStore } from '../../platform/blobs/blob-store.js';
import { listTables, quote, rowsOf } from './tables.js';

const NAMES_A_BLOB = /(^|_)sha256$/;
const CAN_HOLD_A_HASH = /^(text|character( varying)?|jsonb?)(\[\])?$/;
// It remembers the archives of discarded revisions.
const ONLY_TALKS_OF_BLOBS = 'audit_records';

export interface Holding {
  sha256: string;
  /** Undefined if the store does not have it. */
  size: number | undefined;
  used: boolean;
}

interface Mention {
  sha256: string;
  required: boolean;
}

/** SQL for the `Mention`s in those rows of every table that meet `condition`. */
export async function mentionsQuery(db: EntityManager, condition = 'true'): Promise<string> {
  const tables = (await listTables(db)).filter(({ name }) => name !== ONLY_TALKS_OF_BLOBS);
  const selects = tables.flatMap(({ name: table, columns }) =>
    columns
      .filter(({ type }) => CAN_HOLD_A_HASH.test(type))
      .map(({ name, type }) => {
        const [text, rows] = [`${quote(name)}::text COLLATE "C"`, `FROM ${quote(table)} WHERE ${condition}`];
        if (NAMES_A_BLOB.test(name) && type === 'text') return `SELECT ${text}, true ${rows} AND ${text} IS NOT NULL`;
        return `SELECT (regexp_matches(${text}, '[0-9a-f]{64}(?![0-9a-f])', 'g'))[1], false ${rows} AND octet_length(${text}) >= 64`;
      }),
  );

  return `SELECT sha256 COLLATE "C", bool_or(required) AS required FROM (${selects.join(' UNION ALL ')}) AS mentions (sha256, required) GROUP BY 1`;
}

/** Every blob that the store has or should have. Both sides come in order, so neither is held in memory. */
export async function* inventory(tx: EntityManager, blobs: BlobStore): AsyncGenerator<Holding> {
  const mentions = rowsOf<Mention>(tx, `${await mentionsQuery(tx)} ORDER BY 1`);
  let next = await mentions.next();
  let previous = '';
  for await (const { sha256, size } of blobs.list()) {
    // Out of order, a blob that is in use would pass for unused.
    if (sha256 <= previous) throw new Error(`${blobs.location} does not list its blobs in order`);
    previous = sha256;
    let used = false;
    for (; !next.done && next.value.sha256 <= sha256; next = await mentions.next()) {
      used = next.value.sha256 === sha256;
      if (!used && next.value.required) yield { sha256: next.value.sha256, size: undefined, used: true };
    }
    yield { sha256, size, used };
  }
  for (; !next.done; next = await mentions.next()) {
    if (next.value.required) yield { sha256: next.value.sha256, size: undefined, used: true };
  }
}

export class Tally {
  count = 0;
  bytes = 0;

  add(size = 0): void {
    this.count++;
    this.bytes += size;
  }
}

export async function* inBatches<Item>(items: AsyncIterable<Item>, size: number): AsyncGenerator<Item[]> {
  const batch: Item[] = [];
  for await (const item of items) if (batch.push(item) === size) yield batch.splice(0);
  if (batch.length > 0) yield batch;
}
