/** Makes a shed whose anonymous reads cost as much as heavy real use can make them. */
import { randomBytes } from 'node:crypto';
import { copiesAfter, multiplySuite, multiplyTool } from '../../test/support/large-data.js';
import { Shed } from '../servers/shed.js';
import { typicalTool } from './catalogue.js';
import { connected, copyOfGenerated, newDatabase } from './data-sets.js';
import { tarball, toolArchive } from './packages.js';

export const COSTLY = { installables: 10_000, chain: 3000, members: 300, suiteRevisions: 600, files: 19_000 };

const LARGE_FILE_BYTES = 64 * 2 ** 20;
// Files repeat their contents, because storing a blob for each would take most of the time.
const DISTINCT_FILES = 100;

export function copyOfCostlyData(postgres) {
  return copyOfGenerated(postgres, 'costly', (dataDir) => generate(postgres, dataDir));
}

function manyFiles(version) {
  const files = Array.from({ length: COSTLY.files }, (_, n) => [
    `test-data/set_${n % 100}/sample_${n}.txt`,
    `Sample ${n % DISTINCT_FILES}\n${n % 10 === 0 ? version : ''}\n`,
  ]);
  return tarball(Object.fromEntries(files));
}

async function generate(postgres, dataDir) {
  console.error('  Generating the data for costly reads, which later runs reuse');
  const databaseUrl = await newDatabase(postgres, 'costly');
  const shed = await Shed.start('loader', { databaseUrl, dataDir });
  const sql = (text) => connected(databaseUrl, (db) => db.query(text));
  const create = async (name, type) => shed.admin('/installables', { owner: 'admin', name, type, synopsis: name });

  await shed.publish(await create('template', 'tool'), toolArchive(typicalTool('template'), 0));
  await multiplyTool(sql, 'template', { copies: COSTLY.installables, chain: COSTLY.chain });
  await create('suite_long', 'suite');
  const members = copiesAfter(COSTLY.chain, COSTLY.members);
  await shed.admin('/installables/admin/suite_long/suite-revisions', { version: '1', members });
  await multiplySuite(sql, 'suite_long', COSTLY.suiteRevisions);

  const crowded = await create('many_files', 'package');
  for (const version of [1, 2]) await shed.publish(crowded, manyFiles(version));
  await shed.publish(await create('large_file', 'package'), tarball({ 'large.bin': randomBytes(LARGE_FILE_BYTES) }, 0));
  await shed.child.stop();
  await sql('VACUUM ANALYZE');
}
