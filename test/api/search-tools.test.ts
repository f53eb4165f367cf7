import { beforeAll, describe, expect, test } from '@jest/globals';
import { importBuilt } from '../support/built.js';
import { type Client, refusal } from '../support/client.js';
import { eventually } from '../support/host.js';
import { useShed } from '../support/shed.js';

const shed = useShed();
let ada: Client;

interface Tool {
  name?: string;
  description?: string;
  needs?: string[];
  takes?: string;
  gives?: string;
  help?: string;
  more?: string;
}

function xml(id: string, { name = id, description = '', needs = [], takes = 'data', gives = 'txt', ...rest }: Tool) {
  return `<tool id="${id}" name="${name}" version="1" profile="23.0">
    <description>${description}</description>${rest.more ?? ''}
    <requirements>${needs.map((program) => `<requirement type="package">${program}</requirement>`).join('')}</requirements>
    <command>true</command>
    <inputs><param name="input" type="data" format="${takes}"/></inputs>
    <outputs><data name="output" format="${gives}"/></outputs>
    <help><![CDATA[${rest.help ?? ''}]]></help>
  </tool>`;
}

const filesOf = (tools: Record<string, Tool>) =>
  Object.fromEntries(Object.entries(tools).map(([id, tool]) => [`${id}.xml`, xml(id, tool)]));
const add = async (name: string, tools: Record<string, Tool>, record = {}) =>
  ada.publish(await ada.create(name, { synopsis: '', ...record }), filesOf(tools));
const addOne = (name: string, tool: Tool, record = {}) => add(name, { [name]: tool }, record);

const search = (query: Record<string, string>) => shed.anonymous.read(`/installables?${new URLSearchParams(query)}`);
const namesIn = ({ items }) => items.map(({ name }) => name);
const found = async (query: Record<string, string>) => namesIn(await search(query));
const outcome = async (q: string, more = {}) => {
  const page = await search({ q, ...more });
  return [namesIn(page), page.similar, page.suggestion];
};
const elsewhere = async (path: string, query: Record<string, string>) =>
  (await shed.anonymous.request('get', `/api/${path}?${new URLSearchParams(query)}`).expect(200)).body;

beforeAll(async () => {
  ada = await shed.user('ada');
  const ofPackage = { description: 'Wobble is a package for molecular dynamics.' };
  const wobble = { needs: ['wobble'], takes: 'gro' };
  await addOne('wb_run', { ...wobble, name: 'Wobble simulation', description: 'of a solvated system' }, ofPackage);
  await addOne('wb_relax', { ...wobble, name: 'Wobble energy minimization' }, ofPackage);
  await addOne('wobble_extract_topology', { ...wobble, name: 'Extracting a Wobble topology' }, ofPackage);
  await addOne('wobble_merge', { name: 'Merge topologies', needs: ['python', 'parmed'] }, ofPackage);
  await addOne('pose_finder', {
    name: 'Pose finder',
    description: 'protein-ligand docking, with coloured poses',
    more: `<xrefs><xref type="bio.tools">harbourdock</xref></xrefs>
      <edam_topics><edam_topic>topic_0209</edam_topic></edam_topics>`,
    help: `**What it does**\n\n${'It tries many places. '.repeat(20)}It ranks them by *Boltzmann* weights, see <b>https://example.org/lighthouse</b>.`,
  });
  await add('pilekit', {
    pilekit_depth: { name: 'Pilekit depth', takes: 'BAM, cram', gives: 'tabular' },
    pilekit_call: { name: 'Pilekit call', takes: 'pileup', gives: 'vcf' },
  });
  await addOne('caller', { name: 'Variant caller', description: 'for amplicon RNA-seq', takes: 'bam', gives: 'VCF' });
  await addOne('trimmer', { name: 'Trimmer', description: 'shortens reads', takes: 'fastq', gives: 'input' });
  await ada.create('scripts', { synopsis: '基因序列比对工具 и выравнивание, Übersetzer in C++' });
  await ada.create('wasps', { synopsis: 'Counts each gall' });
});

test.each([
  ['a required program', 'parmed', 'wobble_merge', 'requirement', 'parmed'],
  ['an xref', 'harbourdock', 'pose_finder', 'xref', 'harbourdock'],
  ['an EDAM label', 'medicinal chemistry', 'pose_finder', 'edam', 'Medicinal chemistry'],
  ['an EDAM id', 'topic_0209', 'pose_finder', 'edam', 'Medicinal chemistry'],
  ['a format', 'fastq', 'trimmer', 'output', 'fastq'],
  ['a hyphenated word as one', 'rnaseq', 'caller', 'toolDescription', 'for amplicon RNA-seq'],
  ['a title without its spaces', 'VariantCaller', 'caller', 'title', 'Variant caller'],
  ['a British spelling', 'energy minimisation', 'wb_relax', 'title', 'Wobble energy minimization'],
  ['an American spelling', 'colors', 'pose_finder', 'toolDescription', 'protein-ligand docking, with coloured poses'],
  ['help', 'boltzmann', 'pose_finder', 'help', expect.stringMatching(/^….{90,140} by Boltzmann weights, see <b>/)],
])('%s is a match, and is given as the reason', async (_, q, name, field, text) => {
  expect(await search({ q })).toMatchObject({
    total: 1,
    similar: false,
    suggestion: null,
    items: [{ name, matches: [{ field, text, tool: field === 'title' ? null : name }] }],
  });
});

test('each word has its reason, and one of them may be in the help', async () => {
  const [item] = (await search({ q: 'ada weighted finder' })).items;
  expect(item.matches.map(({ field, tool }) => [field, tool])).toEqual([
    ['name', null],
    ['owner', null],
    ['help', 'pose_finder'],
  ]);
  expect((await search({})).items[0]).not.toHaveProperty('matches');
  expect(await found({ q: 'lighthouse' })).toEqual([]);
});

test.each(['序列', '序列比对', 'ВЫРАВН', 'ubersetzer', 'U\u0308bersetzer', 'c++', 'ada/scripts', 'ts ip'])(
  'a search for %s finds a part, in any script',
  async (q) => {
    expect(await search({ q })).toMatchObject({
      similar: false,
      items: [{ name: 'scripts', matches: expect.any(Array) }],
    });
    expect((await search({ q })).items[0].matches).not.toEqual([]);
  },
);

test.each(['wobble', 'molecular dynamics'])('a search for %s puts the main tools above their helpers', async (q) => {
  const names = await found({ q });
  expect([names.slice(0, 2).sort(), names.length]).toEqual([['wb_relax', 'wb_run'], 4]);
});

test('whoever names the chore gets the helper', async () => {
  expect((await found({ q: 'wobble merge' }))[0]).toBe('wobble_merge');
});

describe('a guess', () => {
  test.each([
    ['a missing letter', 'doking', 'docking', 'pose_finder'],
    ['a wrong letter', 'amplicin', 'amplicon', 'caller'],
    ['two slips in a long word', 'smiulaton', 'simulation', 'wb_run'],
    ['swapped letters in a short word', 'carm', 'cram', 'pilekit'],
    ['one bad word among good ones', 'Pilekit dpeth', 'pilekit depth', 'pilekit'],
    ['two bad words', 'vraiant for calelr', 'variant for caller', 'caller'],
    ['a word that is near no other', 'pilekit zzqx depth', 'pilekit depth', 'pilekit'],
    ['a slip that is another word', 'pilekit gall', 'pilekit call', 'pilekit'],
    ['a program that the shed lacks', 'fastqc', 'fastq', 'trimmer'],
  ])('at %s says that it is one', async (_, q, suggestion, name) => {
    expect(await outcome(q)).toEqual([[name], true, suggestion]);
    expect(await outcome(suggestion)).toEqual([[name], false, null]);
  });

  test('has most of the words if nothing has all', async () => {
    expect(await outcome('docking a ligand into a solvated protein')).toEqual([['pose_finder'], true, null]);
    expect(await outcome('zzqx yyqw docking')).toEqual([[], false, null]);
  });

  test('is not made because a filter leaves nothing, and the facets follow it', async () => {
    expect(await outcome('caller', { type: 'suite' })).toEqual([[], false, null]);
    expect(await shed.anonymous.read('/facets?q=doking')).toMatchObject({
      types: [{ value: 'tool', count: 1 }],
      similar: true,
      suggestion: 'docking',
    });
  });

  test('is not made for a query with many short words, each of which has all documents read', async () => {
    expect(await outcome('po se doking')).toEqual([['pose_finder'], true, 'po se docking']);
    expect(await shed.queriesOf(() => search({ q: 'b c d e f g h j k l m zzqx' }))).toBe(
      await shed.queriesOf(() => search({ q: 'caller', offset: '9' })),
    );
  });

  test('is marked in each hit for Galaxy, and is not made where nothing could mark it', async () => {
    expect(await elsewhere('repositories', { q: 'doking' })).toMatchObject({
      similar: true,
      suggestion: 'docking',
      hits: [{ repository: { name: 'pose_finder', description: '[Found for "docking"] ' } }],
    });
    expect((await elsewhere('tools', { q: 'doking' })).hits).toEqual([]);
    expect(await elsewhere('ga4gh/trs/v2/tools', { description: 'doking' })).toEqual([]);
    expect(await elsewhere('v1/toolinfo.json', { q: 'doking' })).toEqual([]);
  });

  test('is never a word of what is private, quarantined or taken back', async () => {
    const guessed = async () => (await search({ q: 'marmaldae' })).suggestion;
    const path = await ada.create('jam', { synopsis: '' });
    const files = filesOf({ jam: { description: 'marmalade' } });
    await ada.publish(path, files, { public: 'false' });
    expect(await guessed()).toBeNull();
    await ada.publish(path, filesOf({ jam: { description: 'marmalade', gives: 'csv' } }));
    expect(await guessed()).toBe('marmalade');
    await shed.admin.put(`${path}/revisions/1/quarantine`, { reason: 'Malware' }).expect(200);
    expect(await guessed()).toBeNull();

    const empty = await ada.create('spread', { synopsis: 'marmalade' });
    await ada.patch(empty, { synopsis: 'marmalades' }).expect(200);
    expect(await guessed()).toBe('marmalades');
    await ada.delete(empty).expect(204);
    expect([await guessed(), (await search({ q: 'marmalades' })).total]).toEqual([null, 0]);
  });
});

test.each(['parmed', 'boltzmann', 'minimisation'])('every protocol finds the same for %s', async (q) => {
  const [name] = await found({ q });
  expect((await elsewhere('repositories', { q })).hits).toMatchObject([{ repository: { name } }]);
  expect((await elsewhere('tools', { q })).hits).toMatchObject([{ tool: { id: name } }]);
  expect(await elsewhere('ga4gh/trs/v2/tools', { description: q })).toMatchObject([{ id: `ada~${name}` }]);
});

test('tool search ranks and pages the tools of one repository', async () => {
  const ids = async (query: Record<string, string>) =>
    (await elsewhere('tools', query)).hits.map(({ tool }) => tool.id);
  expect(await ids({ q: 'pilekit_depth' })).toEqual(['pilekit_depth']);
  expect(await ids({ q: 'pilekit', page_size: '1', page: '2' })).toEqual((await ids({ q: 'pilekit' })).slice(1));
  expect(await elsewhere('tools', { q: '*', page_size: '1' })).toMatchObject({
    total_results: String(
      (await shed.sql('SELECT FROM revision_tools t JOIN installables ON latest_id = revision_id')).length,
    ),
  });
});

test('one and the same tool must take the input and give the output', async () => {
  expect(await found({ input: 'Bam' })).toEqual(['caller', 'pilekit']);
  expect(await found({ output: 'vcf', input: '' })).toEqual(['caller', 'pilekit']);
  expect(await found({ input: 'bam', output: 'vcf' })).toEqual(['caller']);
  expect(await found({ input: 'bam', q: 'depth' })).toEqual(['pilekit']);
  expect([await found({ input: 'ba%' }), await found({ output: 'input' })]).toEqual([[], []]);
  const counted = (facet) => facet.map(({ value, count }) => `${value} ${count}`);
  const { inputs, outputs } = await shed.anonymous.read('/facets?input=bam');
  expect([counted(inputs), counted(outputs)]).toEqual([
    ['bam 2', 'cram 1'],
    ['tabular 1', 'vcf 1'],
  ]);
});

test('an output has every format that it may get, also if an earlier release has stored the tool', async () => {
  const outputs = `<data name="a" format="wig"><change_format><when input="x" value="y" format="bigwig"/></change_format></data>
    <data name="b" format_source="input"/>
    <collection name="c" type="list"><discover_datasets pattern="__name__" ext="png"/></collection>`;
  const tool = xml('shifter', { takes: 'gff3' }).replace(/<data .*\/>/, outputs);
  await ada.publish(await ada.create('shifter'), { 'shifter.xml': tool });
  const giving = (more: object) =>
    Promise.all(['wig', 'bigwig', 'gff3', 'png'].map((output) => found({ output, ...more })));
  expect((await giving({})).flat()).toHaveLength(4);

  await shed.sql(
    `UPDATE revision_tools SET details = jsonb_set(details, '{outputs}', '[{"format": "wig"}]') WHERE tool_id = 'shifter'`,
  );
  await ada.patch('/installables/ada/shifter', { synopsis: 'Shifts' }).expect(200);
  expect(await giving({})).toEqual([['shifter'], [], [], []]);
  await shed.sql(
    "INSERT INTO jobs (kind, subject, due_at) SELECT 'tool-inputs', latest_id, now() FROM installables WHERE name = 'shifter'",
  );
  await eventually(async () => (await shed.sql("SELECT FROM jobs WHERE kind = 'tool-inputs'")).length === 0);
  expect((await giving({ owner: 'ada' })).flat()).toHaveLength(4);
});

test('odd texts can be published, and odd queries asked', async () => {
  const description = `${'x'.repeat(29_999)}🧬 ${'序'.repeat(5000)}`;
  await addOne('odd', { name: '🧬 \\ &quot;', description, takes: 'y'.repeat(5000), help: `${'z'.repeat(29_999)}🧬` });
  expect(await found({ q: '🧬' })).toEqual(['odd']);
  for (const q of [
    "'",
    '\\',
    '"',
    '!',
    ':*',
    'a b c d e f g h i j k l m n',
    'x'.repeat(500),
    '\u200b',
    '𝒜𝒷𝒸 ǆ',
    '𠀀𠀁𠀂',
  ]) {
    for (const route of ['v1/installables', 'v1/facets', 'tools']) await elsewhere(route, { q });
  }
});

describe('a term with punctuation', () => {
  beforeAll(async () => {
    await addOne('contacts', { description: 'of Hi-C data, by k-mers', help: 'It is written in C#.' });
    await addOne('hicstats', { description: 'with a kmer table', help: 'It runs a t-test on X-ray images, in C++.' });
    await ada.create('student', { synopsis: '', description: 'A t-test, which gives an e-value' });
    await addOne('decoy', {
      description: 'which checks primer arrays by a mixed test, for evaluation',
      help: 'Test c, k or x with a ray. Say hi.',
    });
  });

  test.each([
    ['Hi-C', ['contacts', 'hicstats']],
    ['Hi–C', ['contacts', 'hicstats']],
    ['k-mer', ['contacts', 'hicstats']],
    ['x-ray', ['hicstats']],
    ['t-test', ['hicstats', 'student']],
    ['e-value', ['student']],
    ['protein-lig', ['pose_finder']],
    ['pilekit_de', ['pilekit']],
    ['c++', ['hicstats', 'scripts']],
    ['c#', ['contacts']],
  ])('such as %s is not matched by stray letters', async (q, names) => {
    expect(await outcome(q, { sort: 'name' })).toEqual([names, false, null]);
  });
});

test('a word of the help and one of the record find an installable together, but no single tool', async () => {
  await addOne('spectra', { help: 'It uses wavelets.' }, { tags: ['Proteomics'], description: 'From Uppsala' });
  for (const q of ['proteomics wavelet', 'wavelet uppsala'])
    expect(await outcome(q)).toEqual([['spectra'], false, null]);
  expect((await elsewhere('tools', { q: 'uppsala' })).hits).toEqual([]);
});

describe('the index takes', () => {
  const numbered = (count: number, text: (n: number) => string) => Array.from({ length: count }, (_, n) => text(n));
  const keysOf = async (name: string) =>
    (
      await shed.sql(
        `SELECT count(*)::int FROM search_terms JOIN installables ON id = installable_id
         WHERE name = $1 AND term LIKE 'input %'`,
        [name],
      )
    )[0].count;

  test('long keys that differ only in a character at the cut', async () => {
    const texts = ['𠀀', '𡀀'].map((last) => 'q'.repeat(199) + last);
    await addOne('halves', { needs: texts, takes: texts.join(), gives: texts.join() });
    for (const input of texts) expect(await found({ input })).toEqual(['halves']);
  });

  test('texts that grow when they are folded', async () => {
    // Each of these signs becomes six letters of three bytes.
    const needs = numbered(4000, (n) => `${n}${'㌖'.repeat(30)}`);
    await addOne('growing', { needs, help: 'It swells.' });
    expect(await found({ q: 'swelling' })).toEqual(['growing']);
  });

  test('only so many formats of a tool, and of an installable', async () => {
    const takes = numbered(400, (n) => `f${n}`).join();
    await addOne('many_formats', { takes });
    await add(
      'more_formats',
      Object.fromEntries(numbered(35, (n) => `t${n}`).map((id) => [id, { takes, gives: 'data' }])),
    );
    expect([await keysOf('many_formats'), await keysOf('more_formats')]).toEqual([300, 10_000]);
  });
});

test('outputs repeat no overlong format, and what they repeat counts against the size of the tool', async () => {
  const path = await ada.create('echoes');
  const echoing = (takes: string, count: number) => {
    const outputs = Array.from({ length: count }, (_, n) => `<data name="o${n}" format="input"/>`);
    return { 'echoes.xml': xml('echoes', { takes }).replace(/<data .*\/>/, outputs.join('')) };
  };
  await ada.publish(path, echoing(`bed,${'w'.repeat(201)}`, 1));
  expect(
    await shed.sql("SELECT details->'outputs' AS outputs FROM revision_tools WHERE tool_id = 'echoes'"),
  ).toMatchObject([{ outputs: [{ otherFormats: ['bed'] }] }]);
  const longest = Array.from({ length: 30 }, (_, n) => `${n}`.padEnd(200, 'w')).join();
  expect(await refusal(ada.upload(path, echoing(longest, 6000)))).toBe('422 invalid-macro');
});

test('help is left out once the other fields have many matches, whatever the filters', async () => {
  await shed.admin.create('twenty', { synopsis: 'Boltzmann' });
  for (let n = 0; n < 18; n++) await shed.admin.create(`gas_${n}`, { synopsis: 'Boltzmann' });
  expect((await found({ q: 'boltzmann' })).slice(19)).toEqual(['pose_finder']);
  await shed.admin.create('gas_more', { synopsis: 'Boltzmann' });
  expect([(await search({ q: 'boltzmann' })).total, await found({ q: 'boltzmann', owner: 'ada' })]).toEqual([20, []]);
});

test('the pages of a common word have every match once, in the order of one long page', async () => {
  for (const [n, synopsis] of ['Boltzmanns', 'Antiboltzmann', 'Boltzmann laws', 'On Boltzmann gas laws'].entries()) {
    await ada.create(`law_${n}`, { synopsis });
  }
  await ada.create('boltzmann_old', { synopsis: '' });
  await ada.put('/installables/ada/boltzmann_old/deprecation', { reason: 'Old' }).expect(200);
  const all = await found({ q: 'boltzmann' });
  expect(all.slice(23)).toEqual(['law_1', 'boltzmann_old']);
  for (let offset = 0; offset <= 25; offset += 5) {
    const page = await search({ q: 'boltzmann', limit: '5', offset: `${offset}` });
    expect([page.total, namesIn(page)]).toEqual([25, all.slice(offset, offset + 5)]);
  }
  expect((await search({ q: 'boltzmann', limit: '1', owner: 'ada' })).total).toBe(5);
});

test('a write does not wait for another that brings the same new word', async () => {
  const { readTexts } = await importBuilt('discovery/search/read-texts');
  const { writeDocuments } = await importBuilt('discovery/search/write-documents');
  await shed.db.transaction(async (tx) => {
    await tx.query("UPDATE installables SET synopsis = 'quokka' WHERE name = 'twenty'");
    await writeDocuments(tx, await readTexts(tx, "i.name = 'twenty'", []));
    await ada.create('second', { synopsis: 'quokka' });
  });
  expect(await outcome('qoukkas', { sort: 'name' })).toEqual([['second', 'twenty'], true, 'quokka']);
});

test('an index that is made anew is the one that the writes have left', async () => {
  await ada.publish('/installables/ada/pilekit', filesOf({ pilekit_depth: { name: 'Coverage', takes: 'sam' } }));
  const dump = () =>
    Promise.all(
      ['terms', 'tools', 'documents'].map((table) => shed.sql(`SELECT t::text FROM search_${table} t ORDER BY 1`)),
    );
  const before = await dump();
  await shed.sql('TRUNCATE search_documents, search_tools, search_terms, search_words');
  await shed.restart();
  expect(await dump()).toEqual(before);
  expect([await found({ q: 'coverages' }), await found({ input: 'pileup' })]).toEqual([['pilekit'], []]);
});

test('the shed starts without an installable that cannot be indexed, and tries it again at the next start', async () => {
  await shed.sql('TRUNCATE search_documents, search_tools, search_terms, search_words');
  await shed.sql("ALTER TABLE search_terms ADD CONSTRAINT refusal CHECK (term <> 'wasps')");
  await shed.restart();
  expect([await found({ q: 'wasps' }), await found({ q: 'amplicon' })]).toEqual([[], ['caller']]);
  await shed.sql('ALTER TABLE search_terms DROP CONSTRAINT refusal');
  await shed.restart();
  expect(await found({ q: 'wasps' })).toEqual(['wasps']);
});
