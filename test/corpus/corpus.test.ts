import { appendFileSync, existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { beforeAll, describe, expect, test } from '@jest/globals';
import { parse } from 'yaml';
import { Cli, flipByte, snapshot, snapshotLessLogs } from '../cli/cli.js';
import type { Client } from '../support/client.js';
import { unpackCorpus } from '../support/corpus.js';
import { tempFolder } from '../support/folders.js';
import { useShed } from '../support/shed.js';
import { ABSENT_PROGRAMS, queriesOf, readCorpus, score, searchOf } from './relevance.js';

const LONG = 600_000;

const shed = useShed();
const corpus = tempFolder();
let publisher: Client;
let cli: Cli;
let rows;

const publishCorpus = async () => JSON.parse((await cli.run(['publish', '--recursive', '--json', corpus])).stdout);
const refused = () => rows.filter((row) => row.status === 'refused');

beforeAll(async () => {
  unpackCorpus(corpus);
  publisher = await shed.user('publisher');
  cli = new Cli(publisher);
  rows = await publishCorpus();
}, LONG);

test('at least 100 of the 120 directories are published in full, and nothing fails on the way', async () => {
  const directories = new Set(rows.map((row) => row.directory));
  expect(directories.size).toBe(120);
  for (const row of refused()) directories.delete(row.directory);
  expect(directories.size).toBeGreaterThanOrEqual(100);

  const others = rows.filter((row) => row.status !== 'refused');
  expect(others.filter((row) => row.status !== 'published' || row.code)).toEqual([]);
  expect((await publisher.read('/installables')).total).toBe(others.length);
});

const quotedIn = (fault) => /"([^"]+)"/.exec(fault.message)![1];
const textOf = (row, fault) => readFileSync(join(row.directory, fault.path), 'utf8');

/** For each code, a check against the files themselves. Any other code, such as that of a 5xx, fails the test. */
const CLAIMS = {
  'missing-include'(row, fault) {
    expect(textOf(row, fault)).toContain(quotedIn(fault));
    expect(quotedIn(fault)).not.toMatch(/[*?[]/);
    expect(existsSync(join(row.directory, quotedIn(fault)))).toBe(false);
  },
  'missing-macro-file'(row, fault) {
    expect(textOf(row, fault)).toContain(`<import>${quotedIn(fault)}</import>`);
    expect(existsSync(join(row.directory, dirname(fault.path), quotedIn(fault)))).toBe(false);
  },
  'missing-dependency'(row, fault) {
    const [, owner, name] = /([\w.-]+)\/([\w-]+)/.exec(fault.message)!;
    expect(textOf(row, fault)).toContain(`name="${name}"`);
    expect(rows.filter((other) => other.owner === owner && other.name === name && other.status !== 'refused')).toEqual(
      [],
    );
  },
  'foreign-dependency'(row, fault) {
    expect(textOf(row, fault)).toContain(`toolshed="${/(https?:\S+)\.$/.exec(fault.message)![1]}"`);
  },
  'invalid-shed-yml'(row, fault) {
    expect(fault.message).toContain('no members');
    const { suite, repositories, auto_tool_repositories } = parse(textOf(row, fault));
    expect(repositories ?? auto_tool_repositories ?? suite.include_repositories).toBeUndefined();
  },
};

test('each refusal is true of the input', () => {
  expect(refused().length).toBeGreaterThan(0);
  for (const row of refused()) {
    expect(row).toMatchObject({ errors: expect.arrayContaining([expect.anything()]) });
    for (const fault of row.errors) {
      expect(Object.keys(CLAIMS)).toContain(fault.code);
      CLAIMS[fault.code](row, fault);
    }
  }
});

// test/interop/sync-installer.test.ts shows that these are the very tools that Galaxy does not load.
test('only three tools get a warning about loading, and none gets one about spaces', () => {
  const codes = ['invalid-tool', 'not-loaded', 'empty-table', 'yaml-tool'];
  const found = rows.flatMap(({ name, warnings = [] }) =>
    warnings
      .filter(({ code, message }) => codes.includes(code) || message.includes('has spaces'))
      .map(({ code, path, line, message }) => [`${code} ${name}/${path}:${line}`, quotedIn({ message })]),
  );
  expect(found.sort()).toEqual([
    ['invalid-tool annotation_profiler/annotation_profiler.xml:19', 'table_names'],
    ['invalid-tool join/join.xml:7', 'operation_filter.py'],
    ['invalid-tool merge/merge.xml:7', 'operation_filter.py'],
  ]);
});

// No failure names a query of the reported half, so that nobody tunes on it. `node bench/relevance.js tune` names misses.
describe('on the reported half, search has the right tool among the first three', () => {
  let scores;

  beforeAll(async () => {
    const read = (path: string) => publisher.read(path);
    scores = await score(queriesOf(await readCorpus(rows, read), 'reported'), searchOf(read));
  }, LONG);

  test.each([
    ['title', 0.97, 80],
    ['title with a typo', 0.97, 300],
    ['required program', 0.9, 40],
    ['mistyped word', 0.9, 50],
    ['task', 0.72, 25],
  ])('for a %s, in at least %d of the queries', (kind, share, fewestQueries) => {
    expect(scores[kind].asked).toBeGreaterThanOrEqual(fewestQueries);
    expect(scores[kind].share).toBeGreaterThanOrEqual(share);
  });
});

test.each(ABSENT_PROGRAMS)('search has no exact match for %s, which the corpus lacks', async (q) => {
  const { items, similar } = await publisher.read(`/installables?q=${q}`);
  expect(similar ? [] : items.map(({ name }) => name)).toEqual([]);
});

test(
  'a second run publishes nothing, and writes nothing',
  async () => {
    const { total } = await shed.admin.read('/audit');
    const brief = ({ directory, name, version, status }) => [directory, name, version, status];
    const expected = rows.map((row) => brief({ ...row, status: row.status.replace('published', 'unchanged') }));
    expect((await publishCorpus()).map(brief)).toEqual(expected);
    expect((await shed.admin.read('/audit')).total).toBe(total);
  },
  LONG,
);

test(
  'everything installs, and every installed file of a plain directory is the one in the corpus',
  async () => {
    const published = rows.filter((row) => row.status === 'published');
    const dest = tempFolder();
    const { revisions } = await cli.json([
      'install',
      '--dest',
      dest,
      ...published.map((row) => `${row.owner}/${row.name}`),
    ]);
    expect(revisions).toHaveLength(published.length);
    const plain = published.filter(
      (row) => !/^\s*(include|suite):/m.test(readFileSync(join(row.directory, '.shed.yml'), 'utf8')),
    );
    expect(plain.length).toBeGreaterThan(50);
    for (const row of plain) {
      const root = join(dest, revisions.find(({ owner, name }) => owner === row.owner && name === row.name).path);
      for (const [path, entry] of Object.entries(snapshot(root))) {
        if (entry.endsWith('folder')) continue;
        expect(readFileSync(join(root, path)).equals(readFileSync(join(row.directory, path)))).toBe(true);
      }
    }
  },
  LONG,
);

test('a suite version gives an identical tree after a member has changed, and none once a byte has flipped', async () => {
  const suite = rows.find((row) => row.status === 'published' && row.name.startsWith('suite_'));
  const pin = `${suite.owner}/${suite.name}@${suite.version}`;
  const [here, elsewhere, damaged] = [tempFolder(), tempFolder(), tempFolder()];
  const [member] = (await cli.json(['install', pin, '--dest', here])).revisions;

  const lock = JSON.parse(readFileSync(join(here, 'shed.lock'), 'utf8'));
  const [{ path }] = lock.revisions.find(({ name }) => name === member.name).tools;
  appendFileSync(join(suite.directory, path), '<!-- changed -->\n');
  const changed = (await cli.json(['publish', suite.directory])).filter((row) => row.status === 'published');
  expect(changed.map((row) => row.name)).toEqual([member.name, suite.name]);

  await new Cli(shed.anonymous).ok(['install', pin, '--dest', elsewhere]);
  expect(snapshotLessLogs(elsewhere)).toEqual(snapshotLessLogs(here));

  flipByte(shed.dataDir, member.sha256);
  expect(await cli.fails(['install', pin, '--dest', damaged])).toContain('[checksum-mismatch]');
  expect(readdirSync(damaged)).toEqual([]);
});
