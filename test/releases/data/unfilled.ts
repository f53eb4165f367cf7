import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { tempFolder } from '../../support/folders.js';

/** The tables of a backup that have no rows, and as `table.column` the columns that are null in every row. */
export function unfilledIn(backup: string) {
  const root = tempFolder();
  execFileSync('tar', ['-xf', backup, '-C', root]);
  const { tables } = JSON.parse(readFileSync(join(root, 'backup.json'), 'utf8'));
  return Object.entries<string[]>(tables).flatMap(([table, columns]) => {
    const folder = join(root, 'tables', table);
    const parts = existsSync(folder) ? readdirSync(folder).map((part) => readFileSync(join(folder, part), 'utf8')) : [];
    const rows = parts.flatMap((part) => part.split('\n').slice(0, -1)).map((line) => line.split('\t'));
    if (rows.length === 0) return [table];
    return columns
      .filter((_, index) => rows.every((row) => row[index] === '\\N'))
      .map((column) => `${table}.${column}`);
  });
}
