import { beforeAll, expect, test } from '@jest/globals';
import type { Client } from '../support/client.js';
import { toolXml } from '../support/packages.js';
import { useShed } from '../support/shed.js';

const shed = useShed();
let author: Client;
const found = async (query: Record<string, string>) =>
  (await shed.anonymous.read(`/installables?${new URLSearchParams(query)}`)).items.map((item) => item.name);

beforeAll(async () => {
  author = await shed.user('author');
  await author.post('/groups', { name: 'lab' }).expect(201);
  await author.create('aligner_wrappers', {
    synopsis: 'Bowtie, bowtie and more bowtie',
    description: 'All about bowtie',
  });
  await author.create('bowtie_index', { type: 'data_manager', synopsis: 'Builds indexes' });
  await author.create('lab/bowtie', { synopsis: 'Maps short reads', tags: ['Next Gen Mappers'] });
  await author.create('fastqc', {
    synopsis: 'Quality reports, 100% offline',
    description: 'Detects contaminated libraries.',
  });
  await author.create('samtools_sort', { synopsis: 'Orders alignments', tags: ['SAM', 'Next Gen Mappers'] });
});

test.each([
  ['the exact name first', 'Bowtie', ['bowtie', 'bowtie_index', 'aligner_wrappers']],
  ['owner/name', 'lab/bowtie', ['bowtie']],
  ['a name typed with a space', 'samtools sort', ['samtools_sort']],
  ['a part of a word', 'stq', ['fastqc']],
  ['another form of a word in the description', 'contamination', ['fastqc']],
  ['words in any order, despite filler', 'reads for the mapping', ['bowtie']],
  ['filler as it is typed, if there is nothing else', 'more about', []],
  ['a tag', 'next gen sam', ['samtools_sort']],
  ['a missing letter', 'samtols', ['samtools_sort']],
  ['swapped letters', 'fatsqc', ['fastqc']],
  ['a percent sign as itself', '%', ['fastqc']],
  ['nothing for nonsense', "zzqx' OR 1=1 -- :text \\", []],
])('a search finds %s', async (_, q, expected) => {
  expect(await found({ q })).toEqual(expected);
});

test('filters combine, and empty ones are ignored', async () => {
  expect(await found({ tag: 'next gen MAPPERS' })).toEqual(['bowtie', 'samtools_sort']);
  expect(await found({ tag: 'next gen mappers', owner: 'Author' })).toEqual(['samtools_sort']);
  expect(await found({ q: 'bowtie', type: 'data_manager' })).toEqual(['bowtie_index']);
  expect(await found({ q: '', tag: '', type: '', owner: '' })).toHaveLength(5);
  expect(await shed.anonymous.read('/facets?q=bowtie')).toEqual({
    broken: [{ value: 'false', count: 3 }],
    audiences: [],
    useCases: [],
    inputs: [],
    outputs: [],
    similar: false,
    suggestion: null,
    types: [
      { value: 'tool', count: 2 },
      { value: 'data_manager', count: 1 },
    ],
    tags: [{ value: 'Next Gen Mappers', count: 1 }],
    owners: [
      { value: 'author', count: 2 },
      { value: 'lab', count: 1 },
    ],
  });
});

test('`next` leads through all results', async () => {
  const names = [];
  for (let url = `${shed.url}/api/v1/installables?limit=2&sort=name`; url;) {
    const page = await (await fetch(url)).json();
    names.push(...page.items.map((item) => item.name));
    url = page.next;
  }
  expect(names).toEqual(['aligner_wrappers', 'bowtie', 'bowtie_index', 'fastqc', 'samtools_sort']);
});

test("a publish is found at once by its tools' ids and names, until it is yanked", async () => {
  const path = '/installables/author/fastqc';
  await author.publish(path, { 'a.xml': toolXml('first', '1') });
  await author.publish(path, { 'a.xml': toolXml('kmer_plot', '2', { name: 'Spectrum viewer' }) });
  expect([
    await found({ q: 'kmer_plot' }),
    await found({ q: 'spectrum' }),
    (await found({ sort: 'updated' }))[0],
  ]).toEqual([['fastqc'], ['fastqc'], 'fastqc']);
  await author.put(`${path}/revisions/2/yank`, { reason: 'Broken' }).expect(200);
  expect(await found({ q: 'spectrum' })).toEqual([]);
});

test('the name outranks other texts, a deprecated one comes last, and pages follow that order', async () => {
  const names = ['rna_fold', 'rna_fold_plot', 'vienna_rnafold', 'kinetics', 'rna_fold_old'];
  for (const name of names) await author.create(name, { synopsis: name === 'kinetics' ? 'RNA fold, RNA folds' : '' });
  await author.put('/installables/author/rna_fold_old/deprecation', { reason: 'Old' }).expect(200);
  const pages = [];
  for (const offset of names.keys()) pages.push(...(await found({ q: 'rna fold', limit: '1', offset: `${offset}` })));
  expect([await found({ q: 'rna fold' }), pages]).toEqual([names, names]);
  expect((await shed.anonymous.read('/installables?q=rna+fold&offset=9')).total).toBe(5);
});

test('the exact name comes before one with the same letters, even if it is deprecated', async () => {
  await author.create('rnafold', { synopsis: '' });
  const firsts = () => Promise.all(['RNAfold', 'rna_fold', 'rna fold'].map(async (q) => (await found({ q }))[0]));
  expect(await firsts()).toEqual(['rnafold', 'rna_fold', 'rna_fold']);
  await author.put('/installables/author/rnafold/deprecation', { reason: 'Old' }).expect(200);
  expect(await firsts()).toEqual(['rnafold', 'rna_fold', 'rna_fold']);
});
