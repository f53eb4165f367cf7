/** Makes the two generated sheds once, and gives each run its own copies. */
import { createHash } from 'node:crypto';
import { cpSync, existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import pg from 'pg';
import { withDatabase } from '../../test/support/database-url.js';
import { buildRelease, RELEASE } from '../servers/release.js';
import { Shed } from '../servers/shed.js';
import { CACHE, newFolder, ROOT } from '../support/paths.js';
import { installable, LARGE_SUITE, MOST_REVISIONS, SHAPES, SIZES } from './catalogue.js';
import { multiply } from './multiply.js';
import { toolArchive, versionOf } from './packages.js';

/** A new schema or a new generator needs new data. */
const TODAYS_SOURCES = ['dist/migrations', 'bench/data'];

export async function connected(url, work) {
  const db = new pg.Client(url);
  await db.connect();
  try {
    return await work(db);
  } finally {
    await db.end();
  }
}

/** Replaces the database `name` with a copy of `template`. Returns its URL. */
export async function newDatabase(postgres, name, template = 'template0') {
  await connected(postgres.url, async (db) => {
    await db.query(`DROP DATABASE IF EXISTS ${name} WITH (FORCE)`);
    await db.query(`CREATE DATABASE ${name} TEMPLATE ${template} STRATEGY FILE_COPY`);
  });
  return withDatabase(postgres.url, name);
}

/** Returns a copy of a data set as the first release made it, for that release to serve. */
export async function copyOfReleasedSet(postgres, size) {
  return { ...(await copyOf(postgres, `released_${size}`, await releasedFiles(postgres))), root: RELEASE.root };
}

/** Returns a copy of the same data set after today's build has upgraded it. */
export const copyOfDataSet = (postgres, size) => copyOfUpgraded(postgres, size, () => releasedFiles(postgres));

/** Returns a copy of the database `name` and its folder, which `make` fills once by way of today's build. */
export async function copyOfGenerated(postgres, name, make) {
  return copyOf(postgres, name, await generatedOnce(`${name}-set`, TODAYS_SOURCES, make));
}

/** Returns an upgraded copy of the database `released_NAME`, and of the folder that `released` returns. */
export function copyOfUpgraded(postgres, name, released) {
  return copyOfGenerated(postgres, name, async (dataDir) => {
    cpSync(await released(), dataDir, { recursive: true });
    await upgrade({ dataDir, databaseUrl: await newDatabase(postgres, name, `released_${name}`) }, name);
  });
}

/** Returns the kept folder `name`, which `make` fills by way of the first release. */
export async function madeByRelease(name, make) {
  await buildRelease();
  return generatedOnce(name, ['bench/data'], make);
}

/** Returns the kept folder `name`. `make` fills it, and its database, whenever a file in `sources` has changed. */
async function generatedOnce(name, sources, make) {
  const [files, stampFile, stamp] = [join(CACHE, name), join(CACHE, `${name}.stamp`), stampOf(sources)];
  if (!existsSync(stampFile) || readFileSync(stampFile, 'utf8') !== stamp) {
    for (const path of [stampFile, files]) rmSync(path, { recursive: true, force: true });
    await make(files);
    writeFileSync(stampFile, stamp);
  }
  return files;
}

async function copyOf(postgres, template, files) {
  const dataDir = newFolder(template);
  cpSync(files, dataDir, { recursive: true });
  const databaseUrl = await newDatabase(postgres, `run_${template}`, template);
  await connected(databaseUrl, (db) => db.query('ANALYZE'));
  return { dataDir, databaseUrl };
}

/** Every revision, shuffled. */
export function listRevisions({ databaseUrl }) {
  const sql = `SELECT owner, name, version, sha256, left(node, 12) AS changeset
    FROM changesets JOIN revisions r ON r.id = revision_id JOIN installables i ON i.id = r.installable_id
    ORDER BY node`;
  return connected(databaseUrl, async (db) => (await db.query(sql)).rows);
}

function stampOf(sources) {
  const hash = createHash('sha256');
  for (const folder of sources.map((path) => join(ROOT, path))) {
    for (const file of readdirSync(folder).sort()) hash.update(readFileSync(join(folder, file)));
  }
  return hash.digest('hex');
}

function releasedFiles(postgres) {
  return madeByRelease('released-set', (dataDir) => generate(postgres, dataDir));
}

async function upgrade(data, size) {
  const started = Date.now();
  const shed = await Shed.start('loader', data, { SHED_RUN_JOBS: 'false' });
  console.error(`  The ${size} set: upgraded in ${Math.round((Date.now() - started) / 1000)} s`);
  await shed.child.stop();
  await connected(data.databaseUrl, async (db) => {
    // These jobs would run beside the load, and no row asks the copies for their tools' inputs or for a clone.
    await db.query("DELETE FROM jobs WHERE kind IN ('tool-inputs', 'deltas')");
    await db.query('VACUUM ANALYZE');
  });
}

async function generate(postgres, dataDir) {
  const started = Date.now();
  const done = (part) => console.error(`  ${part}: done after ${Math.round((Date.now() - started) / 1000)} s`);
  console.error('  Generating the data sets, which later runs reuse');
  const small = await newDatabase(postgres, 'released_small');
  const shed = await Shed.start('loader', { databaseUrl: small, dataDir, root: RELEASE.root });
  const templates = await publishTemplates(shed);
  done('The templates');
  await connected(small, (db) => multiply(db, templates, 0, SIZES.small));
  await publishLargeSuite(shed);
  await shed.child.stop();
  done('The small set');

  const large = await newDatabase(postgres, 'released_large', 'released_small');
  await connected(large, (db) => multiply(db, templates, SIZES.small, SIZES.large));
  await Promise.all([small, large].map((url) => connected(url, (db) => db.query('VACUUM ANALYZE'))));
  done('The large set');
}

/** One long history of each shape. */
async function publishTemplates(shed) {
  const templates = new Map();
  for (const [index, shape] of SHAPES.entries()) {
    const identity = { owner: 'admin', name: `template${index}` };
    const { id } = await shed.admin('/installables', { ...identity, type: shape.type, synopsis: 'A template' });
    templates.set(shape, { ...installable(0), ...identity, id, shape });
  }
  const [suite, ...tools] = [...templates.values()].reverse();
  for (let number = 0; number < MOST_REVISIONS; number++) {
    await Promise.all(tools.map((tool) => shed.publish(tool, toolArchive(tool, number))));
    await publishSuite(shed, suite, tools, versionOf(suite, number));
  }
  return templates;
}

async function publishLargeSuite(shed) {
  const { members, ...identity } = LARGE_SUITE;
  const tools = Array.from({ length: SIZES.small }, (_, number) => installable(number)).filter(
    ({ shape }) => shape.type === 'tool',
  );
  await shed.admin('/installables', { ...identity, type: 'suite', synopsis: 'A large suite' });
  await publishSuite(shed, identity, tools.slice(0, members), '1');
}

function publishSuite(shed, { owner, name }, tools, version) {
  const members = tools.map((tool) => ({ owner: tool.owner, name: tool.name }));
  return shed.admin(`/installables/${owner}/${name}/suite-revisions`, { version, members });
}
