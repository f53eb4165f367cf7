/** Scores searches with the queries of test/corpus/relevance.js. docs/reference/search.md has the method. */
import { execFileSync, spawnSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Command, Option } from 'commander';
import { KINDS, queriesOf, readCorpus, score, searchOf } from '../test/corpus/relevance.js';
import { RELEASED_BUILDS, TODAY } from '../test/releases/support/builds.js';
import { toolShedSearches } from './relevance-tool-shed.js';
import { json } from './support/http.js';
import { newFolder, ROOT } from './support/paths.js';
import { Child, freePort } from './support/processes.js';

const CORPUS = process.env.CORPUS_DIR ?? join(ROOT, '../shared/corpus');
const SIDES = ['today', ...RELEASED_BUILDS.map(({ name }) => name), 'tool-shed'];

const readerOf = (url) => (path) => json(`${url}/api/v1${path}`);
const percent = ({ share }) => `${(100 * share).toFixed(1)}%`;

async function tune(published, { url }) {
  const read = readerOf(url);
  const corpus = await readCorpus(JSON.parse(readFileSync(published, 'utf8')), read);
  const scores = await score(queriesOf(corpus, 'tuning'), searchOf(read));
  for (const kind of KINDS) {
    for (const { q, meant, right, found } of scores[kind].misses) {
      console.log(`${kind}: "${q}"${meant ? ` (${meant})` : ''} wants ${right.join(' or ')}, got [${found.join(' ')}]`);
    }
  }
  for (const kind of KINDS) console.log(`${percent(scores[kind]).padStart(6)} of ${scores[kind].asked}: ${kind}`);
}

/** Starts a build with its own embedded PostgreSQL, and publishes the corpus with its own command. */
async function shedWithCorpus({ name, root }, folder) {
  console.error(`Publishing the corpus to ${name}`);
  const [command, port, token] = [join(root, 'bin/shed.js'), await freePort(), randomBytes(24).toString('hex')];
  const url = `http://127.0.0.1:${port}`;
  const env = { SHED_URL: url, SHED_PORT: `${port}`, SHED_ADMIN_TOKEN: token, SHED_RATE_LIMIT: '1000000' };
  const server = new Child(process.execPath, [command, 'serve'], { env: { ...env, SHED_DATA_DIR: newFolder(name) } });
  await server.until(() => server.output.includes('is ready at'));
  // The command fails, because some directories of the corpus are refused.
  const { stdout } = spawnSync(process.execPath, [command, 'publish', '--recursive', '--json', folder], {
    env: { PATH: process.env.PATH, HOME: newFolder('home'), SHED_URL: url, SHED_TOKEN: token },
    maxBuffer: Infinity,
  });
  return { url, rows: JSON.parse(stdout) };
}

async function compare(lab, { sides }) {
  const folder = newFolder('corpus');
  execFileSync('bash', [join(CORPUS, 'unpack'), folder]);
  const today = await shedWithCorpus(TODAY, folder);
  const corpus = await readCorpus(today.rows, readerOf(today.url));

  const searches = sides.includes('today') ? { today: searchOf(readerOf(today.url)) } : {};
  for (const build of RELEASED_BUILDS.filter(({ name }) => sides.includes(name))) {
    searches[build.name] = searchOf(readerOf((await shedWithCorpus(build, folder)).url));
  }
  if (sides.includes('tool-shed')) Object.assign(searches, await toolShedSearches(lab, today.url, corpus));

  for (const half of ['reported', 'tuning']) {
    const queries = queriesOf(corpus, half);
    const row = (...cells) => console.log(`| ${cells.join(' | ')} |`);
    console.log(`\nThe ${half} half\n`);
    row('Search', ...KINDS.map((kind) => `${kind} (${queries.filter((query) => query.kind === kind).length})`));
    row('---', ...KINDS.map(() => '---'));
    for (const [name, search] of Object.entries(searches)) {
      row(name, ...Object.values(await score(queries, search)).map(percent));
    }
  }
  console.log(`\n${lab.notes.join('\n')}`);
}

async function inLab(options) {
  // Tuning should not wait for all that the benchmark loads.
  const { Lab } = await import('./lab.js');
  const lab = await Lab.open({});
  const interrupted = new Promise((resolve) => process.on('SIGINT', resolve).on('SIGTERM', resolve));
  try {
    await Promise.race([compare(lab, options), interrupted.then(() => (process.exitCode = 130))]);
  } finally {
    await lab.close();
  }
  process.exit();
}

const program = new Command('node bench/relevance.js').description('Scores search on the corpus, on loopback.');
program
  .command('compare')
  .description('load the corpus into each side, and print the scores of both halves')
  .addOption(new Option('--sides <names...>', 'score only these').choices(SIDES).default(SIDES))
  .action(inLab);
program
  .command('tune')
  .description('print the misses and scores of the tuning half, for a running shed that holds the corpus')
  .argument('<published>', 'a file with what `shed publish --recursive --json` printed for the corpus')
  .addOption(new Option('--url <url>', 'the shed').env('SHED_URL').default('http://localhost:9009'))
  .action(tune);
await program.parseAsync();
