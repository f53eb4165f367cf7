/** A backup is a tar of `backup.json`, each table's rows, each blob, and `end.json`. See docs/operators/backups.md. */
import type pg from 'pg';
import type { EntityManager } from 'typeorm';
import { z } from 'zod';
import { quote } from './tables.js';

export const BACKUP_FORMAT = 1;
export const HEAD_PATH = 'backup.json';
export const END_PATH = 'end.json';
export const ROWS_PATH = /^tables\/([^/]+)\/\d+$/;
export const BLOBS_FOLDER = 'blobs/';

export const BackupHead = z.object({
  format: z.number(),
  release: z.string(),
  createdAt: z.string(),
  migrations: z.array(z.string()),
  /** Each table lists its columns in the order that its rows have. */
  tables: z.record(z.string(), z.array(z.string())),
  sequences: z.record(z.string(), z.string()),
});
export type BackupHead = z.infer<typeof BackupHead>;

export const BackupEnd = z.object({
  /** The digest is the sha256 of the head and the rows, in the file's order. A blob is checked by its name. */
  digest: z.string(),
  blobs: z.number(),
  /** The lost blobs were already missing or damaged in the shed. */
  lost: z.array(z.string()),
});
export type BackupEnd = z.infer<typeof BackupEnd>;

export function copyTarget(table: string, columns: readonly string[]): string {
  return `${quote(table)} (${columns.map(quote).join(', ')})`;
}

/** Returns the connection under `tx`, set to write and read rows in a form that every PostgreSQL understands. */
export async function clientForCopy(tx: EntityManager): Promise<pg.Client> {
  await tx.query(
    `SET LOCAL DateStyle = ISO; SET LOCAL IntervalStyle = postgres; SET LOCAL TimeZone = UTC;
     SET LOCAL extra_float_digits = 3; SET LOCAL client_encoding = UTF8`,
  );
  return (await tx.queryRunner?.connect()) as pg.Client;
}
