import { execFileSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { afterEach, beforeAll, describe, expect, test } from '@jest/globals';
import { ForwardMigration } from '../../migrations/forward-migration.js';
import { sha256Of } from '../../src/formats/files.js';
import { blobOf } from '../../src/platform/blobs/blob-store.js';
import { importBuilt } from '../support/built.js';
import { flipByte, snapshot, writeFiles } from '../cli/cli.js';
import { tempFolder } from '../support/folders.js';
import { tarball, tool } from '../support/packages.js';
import { useS3 } from '../support/s3.js';
import { turnOn } from '../support/second-factor.js';
import { PASSWORD } from '../support/shed.js';
import {
  AWKWARD_TEXT,
  CATALOGUE_TABLES,
  populate,
  populateCatalogue,
  revisionsOf,
  Site,
  withStores,
} from './support.js';

const { MIGRATIONS } = await importBuilt('../migrations/index');
const { BLOB_COLUMNS } = await importBuilt('server/unused-blobs/blob-columns');
const { writeLabel } = await importBuilt('platform/blobs/pairing');

const s3 = useS3();
let origin: Site, published: Awaited<ReturnType<typeof populate>>;
let file: string, bytes: Buffer, revisions: object, token: string | undefined, recoveryCodes: string[];

const saved = (content: Buffer | string) => join(writeFiles({ backup: content }), 'backup');
const replaced = (from: string, to: string) => Buffer.from(bytes.toString('latin1').replace(from, to), 'latin1');
const tablesOf = (site: Site) => site.sql("SELECT tablename FROM pg_tables WHERE schemaname = 'public'");
const filesOf = (site: Site) => Object.entries(snapshot(site.dataDir)).filter(([, entry]) => !entry.endsWith('folder'));

beforeAll(async () => {
  origin = await (await Site.external({ SHED_RUN_JOBS: 'false' })).start();
  published = await populate(origin.admin);
  await origin.admin.post('/users', { name: 'ada', email: 'ada@example.org', password: PASSWORD }).expect(201);
  ({ token } = await origin.admin.withToken());
  await populateCatalogue(origin.admin, published.path);
  await origin.admin.post('/users', { name: 'guarded', email: 'guarded@example.org', password: PASSWORD }).expect(201);
  const { body: session } = await origin.as(undefined).post('/auth/login', { name: 'guarded', password: PASSWORD });
  ({ recoveryCodes } = await turnOn(origin, origin.as(session.token)));
  revisions = await revisionsOf(origin.admin);
  ({ file } = await origin.backUp());
  bytes = readFileSync(file);
});

test('a shed moves to the embedded database and S3 and back, and goes on from where it was', async () => {
  expect(statSync(file).mode & 0o777).toBe(0o600);
  const moved = new Site(s3.settings);
  expect(await moved.cli.ok(['admin', 'restore', file])).toMatch(/^Restored \d+ rows and 12 blobs/);
  // It is not running, so the command starts the database itself.
  const again = await moved.backUp(join(tempFolder(), 'again.tar.gz'));
  expect(execFileSync('tar', ['-tzf', again.file]).toString()).toMatch(/^backup\.json\n.*\nend\.json\n$/s);

  const back = await Site.external();
  expect(await back.restore(again.file)).toMatchObject({ rows: again.rows, blobs: again.blobs, lost: [] });
  const documents = 'TABLE oci_documents ORDER BY revision_id, role';
  expect(await back.sql(documents)).toHaveLength(9);
  expect(await back.sql(documents)).toEqual(await origin.sql(documents));
  for (const table of CATALOGUE_TABLES) {
    const rows = `SELECT t::text FROM ${table} t ORDER BY 1`;
    expect([table, await back.sql(rows)]).toEqual([table, await origin.sql(rows)]);
    expect(await back.sql(rows)).not.toEqual([]);
  }
  await back.start();
  expect(await revisionsOf(back.as(token))).toEqual(revisions);
  expect((await back.admin.read(published.path)).description).toBe(AWKWARD_TEXT);
  expect((await back.as(undefined).read('/installables?q=sort')).items[0].name).toBe('sort');
  await back.as(undefined).post('/auth/login', { name: 'ada', password: PASSWORD }).expect(200);
  const guarded = (code?: string) =>
    back.as(undefined).post('/auth/login', { name: 'guarded', password: PASSWORD, code });
  await guarded().expect(401);
  await guarded(recoveryCodes[0]).expect(200);
  await back.admin.publish(await back.admin.create('later', { tags: ['Another tag'] }), tool('later', '1'));
  expect(await back.check()).toMatchObject({ revisions: 5, changesets: 4, damage: [] });
});

test('a backup during publishes is of one moment, and restores over a shed that was only started', async () => {
  const path = await origin.admin.create('busy');
  let [publishing, count] = [true, 0];
  const next = () => origin.admin.publish(path, tool('busy', String(++count)));
  await next();
  const clients = [1, 2, 3].map(async () => {
    while (publishing) await next();
  });
  const backup = await origin.backUp().finally(() => (publishing = false));
  await Promise.all(clients);

  const copy = await (await Site.external()).start();
  await expect(copy.restore(backup.file)).rejects.toThrow('A shed is running on this database');
  await copy.stop();
  const before = [filesOf(copy), await copy.sql('TABLE facts')];
  await expect(copy.restore(saved(replaced('About sort', 'About soot')))).rejects.toThrow('damaged');
  expect([filesOf(copy), await copy.sql('TABLE facts')]).toEqual(before);
  await copy.restore(backup.file);
  const report = await copy.check();
  expect(report).toMatchObject({ damage: [], unused: { count: 0 } });
  expect(report.revisions).toBeGreaterThan(4);
  expect(report.revisions).toBeLessThan(4 + count);
});

describe('with a table that a later release adds', () => {
  class Notes1900000000000 extends ForwardMigration {
    async up(runner) {
      await runner.query(`CREATE TABLE "odd notes" (
        id serial PRIMARY KEY, tag integer REFERENCES tags, body bytea, image_sha256 text,
        size integer GENERATED ALWAYS AS (length(body)) STORED)`);
    }
  }
  afterEach(() => void [MIGRATIONS.pop(), BLOB_COLUMNS.pop()]);

  test('an old backup is brought up to date, and the next one has the table and its blobs', async () => {
    MIGRATIONS.push(Notes1900000000000);
    BLOB_COLUMNS.push({ table: 'odd notes', column: 'image_sha256' });
    const [upgraded, copy] = [await Site.external(), await Site.external()];
    await upgraded.restore(file);
    const image = blobOf(randomBytes(100));
    await withStores(upgraded.env, 'existing', ({ blobs }) => blobs.write([image]));
    // More than one part of a backup holds.
    await upgraded.sql(`INSERT INTO "odd notes" (tag, body, image_sha256)
      SELECT 1, repeat(md5(n::text), 40000)::bytea, '${image.sha256}' FROM generate_series(1, 3) n`);
    const backup = await upgraded.backUp();
    expect(execFileSync('tar', ['-tf', backup.file]).toString()).toContain('tables/odd%20notes/1\n');

    await copy.restore(backup.file);
    const notes = 'SELECT id, tag, md5(body), image_sha256, size FROM "odd notes" ORDER BY id';
    expect(await copy.sql(notes)).toEqual(await upgraded.sql(notes));
    expect(await copy.sql('INSERT INTO "odd notes" DEFAULT VALUES RETURNING id')).toEqual([{ id: 4 }]);
    expect(sha256Of(readFileSync(copy.blobPath(image.sha256)))).toBe(image.sha256);
  });
});

test('a table that was added by hand is left out, and the rest is restored', async () => {
  await origin.sql('CREATE TABLE my_report (id serial); INSERT INTO my_report DEFAULT VALUES');
  const backup = await origin.backUp().finally(() => origin.sql('DROP TABLE my_report'));
  const restored = await (await Site.external()).restore(backup.file);
  expect(restored).toMatchObject({ skippedTables: ['my_report'], rows: backup.rows - 1, blobs: backup.blobs });
});

describe('a restore changes nothing', () => {
  let empty: Site;
  beforeAll(async () => void (empty = await Site.external()));

  const withoutBlob = () => {
    const content = bytes.indexOf('\0shared\0') + 1;
    return Buffer.concat([bytes.subarray(0, content - 512), bytes.subarray(content + 512)]);
  };
  test.each<[string, () => Buffer | string, string]>([
    ['an empty file', () => '', 'is empty'],
    ['a text file', () => 'PostgreSQL database dump\n'.repeat(50), 'not a tar archive'],
    ['a tool', () => tarball(tool('sort', '1')), 'is not a backup of a shed'],
    ['a zstd file', () => Buffer.from('28b52ffd00', 'hex'), 'compressed with zstd. Unpack the backup from it first'],
    ['a newer format', () => replaced('"format": 1', '"format": 2'), 'newer Galaxy Shed (backup format 2)'],
    ['a newer schema', () => replaced('Registry17', 'Registry27'), 'from a newer Galaxy Shed'],
    ['a changed value', () => replaced('About sort', 'About soot'), 'its tables have changed'],
    ['a row that does not fit', () => replaced('About sort', 'About\tsort'), 'damaged, in the table edits'],
    ['a broken search vector', () => replaced("'coreutil':", "'coreuti':l"), 'in the table search_tools'],
    ['a column named twice', () => replaced('"title",', '"owner",'), 'column "owner" specified more than once'],
    ['a changed blob', () => replaced('\0shared\0', '\0Shared\0'), `the blob ${sha256Of('shared')} has changed`],
    ['a missing blob', withoutBlob, 'has 11 of its 12 blobs'],
    ['a cut within the rows', () => bytes.subarray(0, bytes.indexOf('About sort')), 'cut short'],
    ['a cut between entries', () => bytes.subarray(0, bytes.lastIndexOf('end.json')), 'cut short'],
    ['a cut gzip', () => gzipSync(bytes).subarray(0, -4), 'cut short'],
  ])('given %s', async (_, content, cause) => {
    await expect(empty.restore(saved(content()))).rejects.toMatchObject({
      code: 'invalid-backup',
      message: expect.stringContaining(cause),
    });
    expect([await tablesOf(empty), filesOf(empty)]).toEqual([[], []]);
  });

  test("in a used database, in a used store, or beside someone else's table", async () => {
    const used = await Site.external();
    await used.restore(file);
    const before = [filesOf(used), await used.sql('TABLE facts')];
    const usedDatabase = new Site({ DATABASE_URL: used.env.DATABASE_URL! });
    await expect(usedDatabase.restore(file)).rejects.toThrow('holds a shed that has been used');
    await expect(new Site({ ...empty.env, SHED_DATA_DIR: used.dataDir }).restore(file)).rejects.toThrow('holds blobs');
    expect([filesOf(used), await used.sql('TABLE facts')]).toEqual(before);
    expect([await tablesOf(empty), filesOf(usedDatabase)]).toEqual([[], []]);

    await empty.sql('CREATE TABLE samples (id integer)');
    await expect(empty.restore(file)).rejects.toThrow('the table "samples", which is not a shed');
    expect(await tablesOf(empty)).toEqual([{ tablename: 'samples' }]);
  });
});

test('a restore that was interrupted after its commit needs no second run', async () => {
  const site = await Site.external();
  await site.restore(file);
  const [{ value: id }] = await site.sql("SELECT value FROM facts WHERE name = 'store-id'");
  await withStores(site.env, 'existing', ({ blobs }) => writeLabel(blobs, { id, restoring: true }));
  expect(await revisionsOf((await site.start()).admin)).toEqual(revisions);
  expect(readFileSync(join(site.dataDir, 'blobs/store.json'), 'utf8')).not.toContain('restoring');
});

describe('a backup', () => {
  test('replaces an earlier one, and no other file', async () => {
    const earlier = saved(gzipSync(bytes));
    await origin.backUp(earlier);
    expect(readFileSync(earlier, 'latin1')).toMatch(/^backup\.json/);
    for (const other of [saved('Notes'), saved(tarball(tool('a', '1'))), tempFolder()]) {
      await expect(origin.backUp(other)).rejects.toThrow('is not a backup, so it was not replaced');
    }
  });

  test('needs a shed, and makes none', async () => {
    const nowhere = new Site({ SHED_DATA_DIR: join(tempFolder(), 'misspelt') });
    await expect(nowhere.backUp()).rejects.toThrow(`There is no shed at ${nowhere.dataDir}`);
    expect(existsSync(nowhere.dataDir)).toBe(false);
  });

  test('of a damaged shed fails, keeps the earlier one, and still saves the rest', async () => {
    const folder = tempFolder();
    writeFileSync(join(folder, 'shed.tar'), bytes);
    const mend = flipByte(origin.dataDir, published.first.sha256);
    expect(await origin.cli.fails(['admin', 'backup', join(folder, 'shed.tar')]).finally(mend)).toContain(
      'lacks 1 blob',
    );
    expect(readdirSync(folder)).toEqual(['shed.tar', 'shed.tar.damaged']);
    expect(readFileSync(join(folder, 'shed.tar')).equals(bytes)).toBe(true);

    const copy = await Site.external();
    expect((await copy.restore(join(folder, 'shed.tar.damaged'))).lost).toEqual([published.first.sha256]);
    expect((await copy.check()).damage).toMatchObject([{ subject: 'admin/sort@1, the archive' }]);
  });
});
