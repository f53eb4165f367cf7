import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from '@jest/globals';
import { PackageURL } from 'packageurl-js';
import { parse, parseAllDocuments } from 'yaml';
import { Cli, writeFiles } from '../cli/cli.js';
import { type Client, codes, refusal } from '../support/client.js';
import { CITATION_CFF, creditedTool } from '../support/credited.js';
import { tempFolder } from '../support/folders.js';
import { dependencies } from '../support/packages.js';
import { useShed } from '../support/shed.js';

const shed = useShed();
const SUITE = '/installables/ada/suite_text/revisions/1.0';
const SORTER = '/installables/ada/sorter/revisions/1.0+galaxy1';
const hashes: Record<string, string> = {};
let ada: Client;
let cli: Cli;

const text = async (path: string) => String(await shed.anonymous.bytes(path));
const publish = async (name: string, files, fields = {}) => ada.publish(await ada.create(name), files, fields);

beforeAll(async () => {
  ada = await shed.user('ada');
  cli = new Cli(shed.anonymous);
  const more = `<creator><organization name="Counting Lab" url="https://count.example.org"/></creator>
    <citations><citation type="doi">10.5555/counted.2</citation>
    <citation type="bibtex">@book{x, title={On {C}ounting}, author={{Tally Group}}, year=1999}</citation></citations>`;
  const contents = {
    base: creditedTool('base', '1.0', { requires: [['zlib']] }),
    sorter: {
      ...creditedTool('sort', '1.0+galaxy1', { requires: [['coreutils', '9.1']], license: 'mit' }),
      ...dependencies('ada/base'),
      'CITATION.cff': CITATION_CFF,
    },
    counter: {
      ...creditedTool('count', '2.0', { requires: [['coreutils', '8.3']], image: 'images.example/lab/count:2', more }),
      ...dependencies('ada/base'),
    },
  };
  for (const [name, files] of Object.entries(contents)) hashes[name] = (await publish(name, files)).sha256;
  hashes.suite_text = (
    await publish('suite_text', dependencies('ada/sorter', 'ada/counter'), { version: '1.0' })
  ).sha256;
});

describe('citations', () => {
  test("are made of the archive's CITATION.cff, with the revision's own version", async () => {
    expect(parse(await text(`${SORTER}/citation?format=cff`))).toMatchObject({
      title: 'Línea, a sorter',
      version: '1.0+galaxy1',
      license: 'MIT',
      authors: [{ name: 'Équipe de tri' }],
      url: `${shed.url}/view/ada/sorter/1.0%2Bgalaxy1`,
      'preferred-citation': { type: 'article', doi: '10.5555/sorted.1', journal: 'Lines & Columns', year: 2021 },
      references: [{ title: 'ada/base', version: '1.0' }],
    });
    const bibtex = await cli.ok('cite ada/sorter');
    expect(bibtex).toBe(await text(`${SORTER}/citation`));
    expect(bibtex).toContain('title = {{Sorting 100\\% of lines}}');
    expect(bibtex).toContain('journal = {Lines \\& Columns}');
  });

  test('of a suite name each member, dependency and cited work once', async () => {
    const items = JSON.parse(await cli.ok('cite ada/suite_text --format csl'));
    expect(items.map((item) => item.title ?? item.DOI)).toEqual([
      'ada/suite_text',
      'Línea, a sorter',
      'Sorting 100% of lines',
      'ada/counter',
      '10.5555/counted.2',
      'On Counting',
      'ada/base',
    ]);
    expect(await cli.ok('cite ada/suite_text')).toContain('note = {doi:10.5555/counted.2}');
    expect(items[0].author).toEqual([{ literal: 'Équipe de tri' }, { literal: 'Counting Lab' }]);
    expect(new Set(items.map(({ id }) => id)).size).toBe(items.length);
  });

  test('come as a tree through members, dependencies and requirements', async () => {
    expect((await cli.ok('cite ada/suite_text --tree')).split('\n')).toEqual([
      'ada/suite_text@1.0',
      '  includes ada/sorter@1.0+galaxy1',
      '    by Équipe de tri',
      '    cites Sorting 100% of lines (2021) doi:10.5555/sorted.1',
      '    requires coreutils 9.1',
      '    depends on ada/base@1.0',
      '      requires zlib',
      '  includes ada/counter@2.0',
      '    by Counting Lab',
      '    cites doi:10.5555/counted.2',
      '    cites On Counting (1999)',
      '    requires coreutils 8.3',
      '    depends on ada/base@1.0 (see above)',
      '',
    ]);
  });

  test.each([
    ['a byte-order mark', 'CITATION.cff', `\uFEFF${CITATION_CFF}`],
    ['CRLF', 'CITATION.cff', CITATION_CFF.replaceAll('\n', '\r\n')],
    ['CR', 'CITATION.cff', CITATION_CFF.replaceAll('\n', '\r')],
    ['Latin-1', 'CITATION.cff', Buffer.from(CITATION_CFF, 'latin1')],
    ['UTF-16', 'CITATION.cff', Buffer.from(`\uFEFF${CITATION_CFF}`, 'utf16le')],
    ['another letter case', 'docs/citation.CFF', CITATION_CFF],
  ])('are the same from a file with %s', async (title, path, content) => {
    const name = title.toLowerCase().replace(/\W/g, '_');
    const revision = await publish(name, { ...creditedTool(name, '1'), [path]: content });
    expect(codes(revision)).not.toContain('invalid-citation');
    const { authors, references } = await ada.read(`/installables/ada/${name}/revisions/1/credits`);
    expect(await ada.read(`${SORTER}/credits`)).toMatchObject({ authors, references });
    expect(authors).toHaveLength(1);
  });

  test.each([
    ['wrong_date', CITATION_CFF.replace('2020-02-03', '3 February'), '"date-released"', 'Línea, a sorter'],
    ['unknown_key', `${CITATION_CFF}colour: red\n`, '"colour"', 'Línea, a sorter'],
    ['nested', CITATION_CFF.replace('10.5555/', ''), '"preferred-citation.doi"', 'Línea, a sorter'],
    ['not_yaml', 'title: [', 'YAML', 'ada/not_yaml'],
    ['empty', '', 'mapping', 'ada/empty'],
    ['huge', `${CITATION_CFF}#${'x'.repeat(200_000)}`, 'at most', 'ada/huge'],
  ])('use what is sound in a faulty file, which is published with a warning: %s', async (name, file, said, title) => {
    const { warnings } = await publish(name, { ...creditedTool(name, '1'), 'CITATION.cff': file });
    expect(warnings).toMatchObject([
      { code: 'invalid-citation', path: 'CITATION.cff', message: expect.stringContaining(said) },
    ]);
    expect(parse(await text(`/installables/ada/${name}/revisions/1/citation?format=cff`)).title).toBe(title);
  });
});

test('an SBOM has hashes, licences, package URLs and the graph, and is the same each time', async () => {
  const sbom = JSON.parse(await cli.ok('sbom ada/suite_text'));
  expect(sbom).toEqual(JSON.parse(await text(`${SUITE}/sbom`)));
  const revisions = [sbom.metadata.component, ...sbom.components].filter(({ group }) => group);
  expect(Object.fromEntries(revisions.map(({ name, hashes }) => [name, hashes[0].content]))).toEqual(hashes);
  const sorter = revisions.find(({ name }) => name === 'sorter');
  expect(sorter.licenses).toEqual([{ license: { id: 'MIT' } }]);
  expect(PackageURL.fromString(sorter.purl)).toMatchObject({
    namespace: 'ada',
    name: 'sorter',
    version: '1.0+galaxy1',
  });
  expect(sbom.components.filter(({ group }) => !group).map(({ purl }) => purl)).toEqual([
    'pkg:conda/coreutils@9.1',
    'pkg:conda/coreutils@8.3',
    'pkg:docker/lab/count@2?repository_url=images.example',
    'pkg:conda/zlib',
  ]);
  expect(Object.fromEntries(sbom.dependencies.map(({ ref, dependsOn }) => [ref, dependsOn]))).toMatchObject({
    'ada/suite_text@1.0': ['ada/sorter@1.0+galaxy1', 'ada/counter@2.0'],
    'ada/sorter@1.0+galaxy1': ['ada/base@1.0', 'ada/sorter@1.0+galaxy1/sort.xml'],
    'ada/sorter@1.0+galaxy1/sort.xml': ['pkg:conda/coreutils@9.1'],
  });
});

describe('environments', () => {
  test('hold the requirements of a revision and of what it pins', async () => {
    expect(parse(await cli.ok('env ada/sorter'))).toEqual({
      name: 'sorter',
      channels: ['conda-forge', 'bioconda', 'nodefaults'],
      dependencies: ['coreutils=9.1', 'zlib'],
    });
  });

  test('are split where versions conflict, and say why', async () => {
    const { stdout, stderr } = await cli.run('env ada/sorter ADA/counter@2.0');
    expect(stderr).toContain('coreutils is required as 9.1 by sort (ada/sorter@1.0+galaxy1); and as 8.3 by count');
    const parts = [['coreutils=9.1', 'zlib'], ['coreutils=8.3']];
    expect(parseAllDocuments(stdout).map((document) => document.toJS().dependencies)).toEqual(parts);
    expect(parse(await text(`${SUITE}/environment?part=2`)).dependencies).toEqual(parts[1]);
    expect(await refusal(ada.get(`${SUITE}/environment?part=3`))).toBe('400 invalid-request');

    const dest = join(tempFolder(), 'new');
    await cli.ok(`env ada/suite_text --dest ${dest}`);
    await cli.ok(`env ada/suite_text --dest ${dest} --format docker`);
    expect(readdirSync(dest).sort()).toEqual(['Containerfile', 'environment-1.yml', 'environment-2.yml']);
    expect(readFileSync(join(dest, 'Containerfile'), 'utf8').match(/^RUN /gm)).toHaveLength(2);
  });

  test('name all that is missing from a selection', async () => {
    const error = await cli.fails('env ada/absent ada/sorter@7');
    expect(error).toContain('There is no installable ada/absent.');
    expect(error).toContain('ada/sorter has no revision "7".');
  });
});

describe('shell or YAML syntax in a requirement', () => {
  const ATTACKS = [
    '$(touch ran)',
    '`touch ran`',
    "x'; touch ran; '",
    'x" && touch ran #',
    'x\ntouch ran',
    'x\nRUN touch ran\n%post\ntouch ran',
    'x\n  - pip:\n    - evil',
    'x\\',
    'x\u2028touch ran',
    '{{ x }}',
    '*alias',
    '!!python/object:os.system',
    'a: b',
    '--file=/etc/passwd',
    'evil::x',
    'x}, note = {\\input{ran}}',
  ];
  const requires = ATTACKS.flatMap((attack): [string, string][] => [
    [attack, '1'],
    ['plain', attack],
  ]);
  const path = '/installables/ada/hostile/revisions/1';
  const asked = ['1.10', 'null', 'star=1.*', 'true'];

  beforeAll(() =>
    publish(
      'hostile',
      creditedTool('x', '1', { requires: [...requires, ['1.10'], ['null'], ['true'], ['star', '1.*']] }),
    ),
  );

  test('is only a comment in the conda file, and a warning', async () => {
    const { stdout, stderr } = await cli.run('env ada/hostile');
    expect(parse(stdout)).toEqual({ name: 'hostile', channels: expect.any(Array), dependencies: asked });
    expect(stdout).toContain('"$(touch ran)" "1", which is no plain conda name and version');
    expect(stderr.match(/requirement-left-out/g)).toHaveLength(requires.length);
  });

  test.each([
    ['docker', /^(FROM \S+|RUN .*|ENV \S+|#.*|)$/, (file: string) => file.replace(/^(FROM|ENV) .*|^RUN /gm, '')],
    [
      'apptainer',
      /^(Bootstrap: docker|From: \S+|%post|%environment|\/opt\/.*|export \S+|#.*|)$/,
      (file: string) => file.split(/^%\w+$/m)[1]!,
    ],
  ])('does not run in the file for %s', async (format, allowed, scriptOf) => {
    const file = await text(`${path}/environment?format=${format}`);
    expect(
      file
        .replaceAll('\\\n', '')
        .split('\n')
        .filter((line) => !allowed.test(line)),
    ).toEqual([]);
    expect(file).not.toMatch(/[^\n -~]|\{\{|^#.*\\$/m);

    const cwd = writeFiles({ 'star=1.x': '', conda: { content: '#!/bin/sh\nprintf "%s\\n" "$@"\n', mode: 0o755 } });
    const script = scriptOf(file).replaceAll('/opt/conda/bin/conda', './conda');
    const words = execFileSync('sh', ['-ec', script], { cwd, encoding: 'utf8' }).split('\n');
    expect(words.slice(words.indexOf('bioconda') + 1, words.indexOf('clean'))).toEqual(asked);
    expect(existsSync(join(cwd, 'ran'))).toBe(false);
  });

  test('is whole, as text, in the SBOM and the credit tree', async () => {
    // As Galaxy reads an element's text.
    const names = ATTACKS.map((attack) => attack.replace(/[\n\u2028]/g, ''));
    const { requirements } = await ada.read(`${path}/credits`);
    expect(requirements.map(({ name }) => name)).toEqual(expect.arrayContaining(names));
    const { components } = JSON.parse(await text(`${path}/sbom`));
    expect(components.map(({ name }) => name)).toEqual(expect.arrayContaining(names));
  });
});

test("LaTeX and YAML syntax in an author's text stays text", async () => {
  const name = '} \\input{x} %: "#';
  await publish('odd', creditedTool('odd', '1', { more: `<creator><organization name='${name}'/></creator>` }));
  const path = '/installables/ada/odd/revisions/1/citation';
  expect(parse(await text(`${path}?format=cff`)).authors).toEqual([{ name }]);
  expect(await text(path)).toContain(
    'author = {{\\textbraceright{} \\textbackslash{}input\\textbraceleft{}x\\textbraceright{} \\%: "\\#}},',
  );
});

test("a revision's licences are its own, whatever the installable's has become", async () => {
  const path = await ada.create('relicensed', { license: 'Zlib' });
  await ada.publish(path, creditedTool('a', '1', { license: 'GPL-3.0-only' }));
  await ada.publish(path, {
    ...creditedTool('a', '2', { license: 'MIT' }),
    ...creditedTool('b', '2', { license: 'Own' }),
  });
  await ada.publish(path, creditedTool('a', '3', { license: 'mit and Apache-2.0' }));
  await ada.publish(path, creditedTool('a', '4'));
  const licensesOf = async (version: string) => [
    JSON.parse(await text(`${path}/revisions/${version}/sbom`)).metadata.component.licenses,
    parse(await text(`${path}/revisions/${version}/citation?format=cff`)).license,
  ];
  expect(await Promise.all(['1', '2', '3', '4'].map(licensesOf))).toEqual([
    [[{ license: { id: 'GPL-3.0-only' } }], 'GPL-3.0-only'],
    [[{ license: { id: 'MIT' } }, { license: { name: 'Own' } }], undefined],
    [[{ expression: 'MIT AND Apache-2.0' }], undefined],
    [[{ license: { id: 'Zlib' } }], 'Zlib'],
  ]);
});

test('a workflow is cited with its own creators and licence', async () => {
  const creator = [
    { class: 'Person', givenName: 'Given', familyName: 'Two Families' },
    { name: 'Family, Given' },
    null,
  ];
  const flow = JSON.stringify({ a_galaxy_workflow: 'true', release: '1', license: 'CC-BY-4.0', creator });
  await ada.publish(await ada.create('flow', { type: 'workflow' }), { 'flow.ga': flow });
  expect(parse(await text('/installables/ada/flow/revisions/1/citation?format=cff'))).toMatchObject({
    license: 'CC-BY-4.0',
    authors: [
      { 'given-names': 'Given', 'family-names': 'Two Families' },
      { 'given-names': 'Given', 'family-names': 'Family' },
    ],
  });
});

test('credits that would keep the server busy are refused', async () => {
  const authors = 'A B and '.repeat(1500);
  const entries = Array.from(
    { length: 40 },
    (_, n) => `<citation type="bibtex">@misc{x, title={${n}}, author={${authors}}}</citation>`,
  );
  const file = `authors: &all [${'{name: a},'.repeat(2000)}]\nreferences: [${'{authors: *all},'.repeat(90)}]`;
  const files = {
    ...creditedTool('crowd', '1', { more: `<citations>${entries.join('')}</citations>` }),
    'CITATION.cff': file,
  };
  expect((await publish('crowd', files)).warnings).toMatchObject([
    { message: expect.stringContaining('more than 3000') },
  ]);
  expect(await refusal(ada.get('/installables/ada/crowd/revisions/1/citation'))).toBe('422 too-much-to-cite');
});

test('citations and environments are counted beside downloads, also from the cache', async () => {
  await publish('counted', creditedTool('counted', '1'));
  const path = '/installables/ada/counted';
  for (let n = 0; n < 4; n++) await text(`${path}/revisions/1/citation`);
  await text(`${path}/revisions/1/environment?format=docker`);
  expect(await cli.ok('env ada/counted ada/counted@1')).toContain('# No tool here requires a conda package.');
  await text(`${path}/revisions/1/archive`);
  expect(await ada.read(`${path}/downloads`)).toMatchObject({ total: 1, citations: 4, environments: 2 });
  expect((await ada.read(path)).downloads).toBe(1);
});

test('a private revision is exported to those who may see it, and has no public address', async () => {
  await ada.publish('/installables/ada/base', creditedTool('base', '2.0'), { version: 'draft', public: false });
  const path = '/installables/ada/base/revisions/draft';
  expect(await ada.read(`${path}/addresses`)).toEqual({ trs: null, workflows: [], oci: null });
  expect(await new Cli(ada).ok('cite ada/base@draft')).toContain('version = {draft}');
  expect(await cli.fails('env ada/base@draft')).toContain('has no revision "draft"');
});

test('a quarantined member gives no environment, and is marked in the SBOM', async () => {
  await shed.admin.put(`${SORTER}/quarantine`, { reason: 'Mines coins' }).expect(200);
  for (const path of [`${SUITE}/environment`, `${SORTER}/citation`, `${SORTER}/credits`]) {
    expect((await ada.get(path)).body.code).toBe('quarantined');
  }
  const { components } = JSON.parse(await text(`${SUITE}/sbom`));
  expect(components[0].properties).toContainEqual({ name: 'galaxy-shed:quarantined', value: 'Mines coins' });
  expect(await text(`${SUITE}/citation`)).not.toContain('Línea');
});
