/** Makes the two generated sheds once, and gives each run its own copies. */
import { createHash } from 'node:crypto';
import { cpSync, existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import pg from 'pg';
import { withDatabase } from '../../test/support/database-url.js';
import { Shed } from '../servers/shed.js';
import { CACHE, newFolder, ROOT } from '../support/paths.js';
import { installable, LARGE_SUITE, MOST_REVISIONS, SHAPES, SIZES } from './catalogue.js';
import { multiply } from './multiply.js';
import { toolArchive, versionOf } from './packages.js';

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

export function copyOfDataSet(postgres, size) {
  return generatedOnce(postgres, 'data-set', size, (dataDir) => generate(postgres, dataDir));
}

/** Returns a copy of the database `template` and of the files `name`, which `make` fills when they are stale. */
export async function generatedOnce(postgres, name, template, make) {
  const [files, stampFile, stamp] = [join(CACHE, name), join(CACHE, `${name}.stamp`), stampOfSources()];
  if (!existsSync(stampFile) || readFileSync(stampFile, 'utf8') !== stamp) {
    for (const path of [stampFile, files]) rmSync(path, { recursive: true, force: true });
    await make(files);
    writeFileSync(stampFile, stamp);
  }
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

/** A new schema or a new generator needs new data. */
function stampOfSources() {
  const hash = createHash('sha256');
  for (const folder of ['dist/migrations', 'bench/data'].map((path) => join(ROOT, path))) {
    for (const file of readdirSync(folder).sort()) hash.update(readFileSync(join(folder, file)));
  }
  return hash.digest('hex');
}

async function generate(postgres, dataDir) {
  const started = Date.now();
  const done = (part) => console.error(`  ${part}: done after ${Math.round((Date.now() - started) / 1000)} s`);
  console.error('  Generating the data sets, which later runs reuse');
  const small = await newDatabase(postgres, 'small');
  const shed = await Shed.start('loader', { databaseUrl: small, dataDir });
  const templates = await publishTemplates(shed);
  done('The templates');
  await connected(small, (db) => multiply(db, templates, 0, SIZES.small));
  await publishLargeSuite(shed);
  await shed.child.stop();
  done('The small set');

  const large = await newDatabase(postgres, 'large', 'small');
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
