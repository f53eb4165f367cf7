import { writeFileSync } from 'node:fs';
import { loadavg } from 'node:os';
import { join } from 'node:path';
import { Command, InvalidArgumentError, Option } from 'commander';
import { Lab } from './lab.js';
import { cloneBytes, getbundle } from './rows/clones.js';
import { cacheHits } from './rows/cache-hits.js';
import { costlyReads } from './rows/costly-reads.js';
import { firstReads } from './rows/first-reads.js';
import { largeUpload } from './rows/large-upload.js';
import { crowdedPublish, publishCpu } from './rows/many-files.js';
import { outdated } from './rows/outdated.js';
import { archive, metadata } from './rows/repeated-reads.js';
import { queries, scale } from './rows/scale.js';
import { suite } from './rows/suite.js';
import { coldSync, idleSync, toolShedSync, warmSync } from './rows/sync.js';
import { publish, repeatedInstallInfo, search, spreadInstallInfo } from './rows/tool-shed.js';
import { CACHE } from './support/paths.js';
import { profiled } from './support/profile.js';
import { describeHardware, markdown } from './support/report.js';
import { interleave, judge, prepare } from './support/rounds.js';

const ROWS = {
  metadata,
  archive,
  'install-info': repeatedInstallInfo,
  'install-info-spread': spreadInstallInfo,
  'first-reads': firstReads,
  getbundle,
  'clone-bytes': cloneBytes,
  'cache-hits': cacheHits,
  search,
  publish,
  suite,
  'sync-cold': coldSync,
  'sync-warm': warmSync,
  'sync-idle': idleSync,
  'sync-tool-shed': toolShedSync,
  outdated,
  scale,
  queries,
  'large-upload': largeUpload,
  'publish-cpu': publishCpu,
  'crowded-publish': crowdedPublish,
  'costly-reads': costlyReads,
};

const upTo = (most) => (text) => {
  if (!/^[1-9]\d*$/.test(text) || Number(text) > most) throw new InvalidArgumentError(`Give 1 to ${most}.`);
  return Number(text);
};

const options = new Command('npm run bench --')
  .description('Measures the shed beside its peers, on loopback. See docs/performance.md.')
  .addOption(new Option('--rows <names...>', 'measure only these').choices(Object.keys(ROWS)))
  .option('--rounds <count>', 'rounds of each row', upTo(15), 3)
  .option('--seconds <count>', 'the length of one turn under load', upTo(30), 2)
  .option('--fill-seconds <count>', 'the time that the Tool Shed gets to load data', upTo(1800), 60)
  .option('--profile', 'write a CPU profile of our server for each row, and print its top functions')
  .option('--json <file>', 'where to write every figure', join(CACHE, 'results.json'))
  .option('--serve', 'measure nothing: serve the large data set until Ctrl-C')
  .parse()
  .opts();

async function measure(lab) {
  const results = { date: new Date().toISOString(), hardware: describeHardware(), loadAverage: loadavg()[0] };
  Object.assign(results, { options, notes: lab.notes, rows: [] });
  if (options.profile) lab.notes.push('Our server ran under the profiler, which slows it.');
  for (const name of new Set(options.rows ?? Object.keys(ROWS))) {
    console.error(`${name} (at ${Math.round(process.uptime())} s)`);
    const entries = await prepare(ROWS[name], lab);
    const rounds = () => interleave(entries, options.rounds);
    await (options.profile ? profiled(name, lab.sheds, rounds) : rounds());
    const lines = ROWS[name].lines.map((line) => judge(line, entries));
    results.rows.push({ name, lines, contestants: Object.fromEntries(entries) });
    writeFileSync(options.json, `${JSON.stringify(results, null, 2)}\n`);
  }
  console.error(`Finished in ${Math.round(process.uptime())} s. Every figure is in ${options.json}\n`);
  console.log(await markdown(results));
  if (results.rows.some(({ lines }) => lines.some(({ error }) => error))) process.exitCode = 1;
}

async function serve(lab) {
  const [cached, uncached] = [await lab.shed(), await lab.uncachedShed()];
  console.log(`With the cache  ${cached.url}\nWithout         ${uncached.url}`);
  console.log(`Admin token     ${cached.adminToken}\nDatabase        ${(await lab.data('large')).databaseUrl}`);
  await cached.child.ended;
}

const lab = await Lab.open(options);
const interrupted = new Promise((resolve) => process.on('SIGINT', resolve).on('SIGTERM', resolve));
try {
  await Promise.race([(options.serve ? serve : measure)(lab), interrupted.then(() => (process.exitCode = 130))]);
} finally {
  await lab.close();
}
process.exit();
