import { join } from 'node:path';
import { readdirSync, readFileSync } from 'node:fs';

/** The text of each migration, by its file name. */
export type Migrations = Record<string, string>;

export function readMigrations(root: string): Migrations {
  const folder = join(root, 'migrations');
  const names = readdirSync(folder).filter((name) => /^\d+-/.test(name));
  return Object.fromEntries(names.map((name) => [name, readFileSync(join(folder, name), 'utf8')]));
}

export function brokenMigrations(released: Migrations, current: Migrations) {
  const names = Object.keys(released);
  const last = Math.max(...names.map((name) => parseInt(name)));
  // A new shed would run such a migration in another order than an upgraded one.
  const inserted = Object.keys(current).filter((name) => !(name in released) && parseInt(name) <= last);
  return [
    ...names
      .filter((name) => current[name] !== released[name])
      .map((name) => `${name} ${name in current ? 'was edited' : 'is gone'}`),
    ...inserted.map((name) => `${name} is dated before a released migration`),
  ];
}
