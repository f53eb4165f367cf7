import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { beforeAll, expect, test } from '@jest/globals';
import { toolXml } from '../support/packages.js';
import { useShed } from '../support/shed.js';
import { Cli } from './cli.js';

const shed = useShed();
let cli: Cli;

beforeAll(async () => {
  const lab = await shed.user('lab');
  cli = new Cli(shed.anonymous);
  for (const [name, synopsis, program, input, output] of [
    ['fit', 'Protein ligand docking', 'vina', 'pdb', 'sdf'],
    ['depth', 'Coverage of alignments', 'samtools', 'bam', 'tabular'],
    ['call', 'Variants from alignments', 'samtools', 'bam', 'vcf'],
  ]) {
    const xml = toolXml(name, '1')
      .replace('coreutils', program)
      .replace('format="txt"', `format="${input}"`)
      .replace('format="txt"', `format="${output}"`);
    await lab.publish(await lab.create(name, { synopsis }), { 'tool.xml': xml });
  }
});

const namesIn = (table: string) => table.match(/^lab\/\w+/gm)?.sort() ?? [];

test('each result says why it matched, and a match has no notice', async () => {
  expect(await cli.run('search vina')).toMatchObject({
    stdout:
      'NAME     LATEST  TYPE  MATCHED        SYNOPSIS\nlab/fit  1       tool  requires vina  Protein ligand docking\n',
    stderr: '',
  });
});

test('formats filter a list without words, which has no reasons', async () => {
  expect(await cli.ok('search --input BAM --output vcf')).toBe(
    'NAME      LATEST  TYPE  SYNOPSIS\nlab/call  1       tool  Variants from alignments\n',
  );
});

test.each([
  ['doking', ['lab/fit'], 'Nothing matches "doking". These are the results for "docking".\n'],
  ['doking --input bam', [], 'Did you mean "docking"? The filters leave out all of its results.\n'],
  [
    'ligand docking coverage',
    ['lab/fit'],
    'Nothing matches "ligand docking coverage". These have some of its words.\n',
  ],
  ['zebrafish', [], ''],
  ['--input excel', [], 'Give a format by its name in Galaxy, such as bam, fastqsanger or tabular.\n'],
])('the search for %s tells a guess from a match', async (words, names, notice) => {
  const { status, stdout, stderr } = await cli.run(`search ${words}`);
  expect([status, namesIn(stdout), stderr]).toEqual([0, names, notice]);
});

test('--json stays a list of installables, each of which says whether it is a guess', async () => {
  const guessed = await cli.run('search samtols --limit 1 --json');
  expect(JSON.parse(guessed.stdout)).toMatchObject([
    { owner: 'lab', similar: true, matches: [{ field: 'requirement', text: 'samtools' }] },
  ]);
  expect(guessed.stderr).toMatch(/results for "samtools".*\n.*raise --limit to see all 2\./);
  expect(await cli.json('search vina')).toMatchObject([{ name: 'fit', similar: false }]);
});

test('a shed of an earlier release is searched, but not by a filter that it would ignore', async () => {
  const { items, total, next } = await shed.anonymous.read('/installables');
  const old = createServer((_, response) => response.end(JSON.stringify({ items, total, next })));
  await once(old.listen(0, '127.0.0.1'), 'listening');
  try {
    const visitor = new Cli({ url: `http://127.0.0.1:${(old.address() as AddressInfo).port}`, token: '' });
    expect(namesIn(await visitor.ok('search lab'))).toEqual(['lab/call', 'lab/depth', 'lab/fit']);
    expect(await visitor.fails('search --input bam')).toContain('too old for --input');
  } finally {
    old.close();
  }
});
