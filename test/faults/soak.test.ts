// Several clients mix every kind of write with reads, on two instances. SOAK_OPERATIONS says how many requests they send,
// and FAULT_SEED which. The seed does not decide who wins a race.
import { expect, test } from '@jest/globals';
import pg from 'pg';
import { useCiProviders } from '../support/ci-providers.js';
import { useGpg } from '../support/gpg.js';
import { useHost } from '../support/host.js';
import { loggedRevisions } from '../support/log.js';
import { createDatabase } from '../support/shed.js';
import { lostSuiteUpdates } from './soak/actions/suites.js';
import { coverageOf } from './soak/coverage.js';
import { Facts } from './soak/facts.js';
import { MemoryGauge } from './soak/memory.js';
import { CLIENTS, contend, rehearse } from './soak/play.js';
import { readBack } from './soak/read-back.js';
import { setUp } from './soak/set-up.js';
import { count } from './soak/traffic.js';
import { World } from './soak/world.js';
import { FaultyShed, until } from './support.js';

const OPERATIONS = Number(process.env.SOAK_OPERATIONS ?? 1200);
const SEED = Number(process.env.FAULT_SEED ?? 1);
// In a shorter run the heap is still growing, as code is compiled.
const LONG_RUN = 10_000;
const MOST_HEAP_GROWTH = 1.1;
const FAULTS_SHOWN = 30;
const PRELOADED = ['../support/cheap-hashes.js', 'soak/collect-garbage.js'];

const host = useHost();
const gpg = useGpg();
const ci = useCiProviders();

/** The two instances share a data directory, and so a blob store. */
async function startInstances(databaseUrl: string) {
  const imports = PRELOADED.map((file) => `--import=${new URL(file, import.meta.url).href}`);
  const first = new FaultyShed({
    ...host.allowed,
    ...ci.settings,
    DATABASE_URL: databaseUrl,
    NODE_OPTIONS: ['--max-old-space-size=256', '--expose-gc', ...imports].join(' '),
    SHED_RATE_LIMIT: 'off',
    SHED_READERS: '1',
    SHED_REQUIRE_REVIEW: 'true',
  });
  return Promise.all([first.start(), new FaultyShed(first.env).start()]);
}

/** Counts the faults by kind, which is the word before the colon. Of those that differ only in numbers, one is shown. */
function summarize(faults: string[]) {
  const kinds = new Map<string, number>();
  for (const fault of faults) count(kinds, fault.split(':')[0]!);
  const examples = new Map(faults.map((fault) => [fault.replace(/\d+/g, '').slice(0, 130), fault.slice(0, 400)]));
  return { kinds, shown: [...examples.values()].slice(0, FAULTS_SHOWN) };
}

const listed = (tally: Map<string, number>) =>
  [...tally].map(([key, number]) => `${number} ${key}`).join(', ') || 'none';

test(
  `${OPERATIONS} operations on two instances lose no change and move no pin (seed ${SEED})`,
  async () => {
    const database = await createDatabase();
    const db = new pg.Client(database.url);
    await db.connect();
    try {
      await soak(database.url, db);
    } finally {
      await db.end();
      await database.drop();
    }
  },
  300_000 + OPERATIONS * 250,
);

async function soak(databaseUrl: string, db: pg.Client) {
  // The shed soon gives up a wait for a lock and tries again, which would hide a deadlock from a slower search.
  await db.query(`ALTER DATABASE ${db.database} SET deadlock_timeout = '10ms'`);
  const sheds = await startInstances(databaseUrl);
  const outputAtStart = sheds.map(({ server }) => server.output.length);
  const urls = sheds.map(({ admin }) => admin.url);
  const world = new World(urls, sheds[0].admin, { host, ci, gpg, sql: (text, values) => db.query(text, values) });
  const { traffic, facts } = world;
  await setUp(world);
  await rehearse(world);

  const gauge = new MemoryGauge(sheds, OPERATIONS);
  const before = { sent: traffic.sent, writes: traffic.acknowledged.length, at: performance.now() };
  await contend(world, SEED, OPERATIONS, (share) => gauge.at(share));
  const seconds = Math.round((performance.now() - before.at) / 1000);
  const [sent, writes] = [traffic.sent - before.sent, traffic.acknowledged.length - before.writes];
  await readBack(world);
  const { rows } = await db.query(`SELECT owner || '/' || name || '@' || version AS label
    FROM revisions JOIN installables i ON i.id = installable_id WHERE published_at IS NOT NULL`);
  for (const { admin } of sheds) {
    const logged = await loggedRevisions(admin, [...world.logViews.values()]);
    expect(logged.sort()).toEqual(rows.map(({ label }) => label).sort());
  }
  const coverage = coverageOf((await sheds[0].admin.read('/openapi.json')).paths, traffic.acknowledged);

  const logged = sheds.flatMap(({ server }, index) => server.output.slice(outputAtStart[index]).match(/.+/g) ?? []);
  await Promise.all(sheds.map(({ server }) => server.stop()));
  const deadlocks = await deadlocksOf(db);
  const { damage } = JSON.parse((await sheds[0].cli.run('admin check --json')).stdout);
  const faults = summarize([
    ...traffic.faults,
    ...facts.contradictions(),
    ...lostSuiteUpdates(world.suiteSteps),
    ...logged.map((line) => `Logged: ${line}`),
  ]);

  const floors = (kind: 'heap' | 'resident') => gauge.floors(kind).join(' and ');
  console.info(`Seed ${SEED}: ${sent} operations by ${CLIENTS} clients in ${seconds} s, of which ${writes} wrote.
Routes that are not GETs: ${coverage.reached} of ${coverage.routes}. Public revisions: ${world.published.size}. Checkpoints: ${world.logViews.size}.
Comparisons with the model: ${facts.comparisons}. Refusals: ${listed(traffic.refusals)}.
Faults: ${listed(faults.kinds)}. Deadlocks: ${deadlocks}. Damage: ${damage.length}.
Lowest memory of each instance by quarter, in MB: heap ${floors('heap')}; resident ${floors('resident')}.`);

  const { missed, stale } = coverage;
  expect({ faults: faults.shown, deadlocks, damage, missed, stale }).toEqual({
    faults: [],
    deadlocks: 0,
    damage: [],
    missed: [],
    stale: [],
  });
  for (const [, second, , last] of OPERATIONS >= LONG_RUN ? gauge.floors('heap') : []) {
    expect(last).toBeLessThanOrEqual(second! * MOST_HEAP_GROWTH);
  }
}

/** A connection hands in its last statistics as it ends, so the count waits for the instances' connections to go. */
async function deadlocksOf(db: pg.Client) {
  const others = `SELECT FROM pg_stat_activity
    WHERE datname = current_database() AND backend_type = 'client backend' AND pid <> pg_backend_pid()`;
  await until('the connections have ended', async () => (await db.query(others)).rowCount === 0);
  const { rows } = await db.query('SELECT deadlocks::int FROM pg_stat_database WHERE datname = current_database()');
  return rows[0].deadlocks;
}

test('the model takes either of two overlapping writes, and no value that was replaced, refused or moved', () => {
  const facts = new Facts();
  facts.wrote({ start: 1, end: 2 }, 'title', 'old');
  facts.wrote({ start: 3, end: 6 }, 'title', 'one');
  facts.wrote({ start: 4, end: 7 }, 'title', 'other');
  facts.saw({ start: 5, end: 8 }, 'title', 'old');
  for (const value of ['one', 'other', 'old', 'refused']) facts.saw({ start: 9, end: 10 }, 'title', value);
  for (const value of ['first', 'first', 'second']) facts.forGood('sha256', value);
  expect(facts.contradictions()).toEqual([
    'Moved: sha256 was "first", and then "second"',
    'Lost: title was "old", not "one" or "other"',
    'Lost: title was "refused", not "one" or "other"',
  ]);
});
