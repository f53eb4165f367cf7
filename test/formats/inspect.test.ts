import { describe, expect, test } from '@jest/globals';
import { guessType, inspectFiles } from '../../src/formats/inspect/inspect.js';
import { DEFAULT_LIMITS } from '../../src/formats/limits.js';
import { tableSamples } from '../support/packages.js';
import { type Files, finding, inspect, toolXml } from './inspecting.js';

const FULL_TOOL = `<tool id="Count words1" name="Count" version="2.0+galaxy1" profile="24.0" license="MIT">
  <description> per line </description>
  <edam_topics><edam_topic>topic_0080</edam_topic></edam_topics>
  <edam_operations><edam_operation> operation_0236 </edam_operation></edam_operations>
  <xrefs><xref type="bio.tools">count</xref><xref>untyped</xref></xrefs>
  <creator><person givenName="A" familyName="B" email="a@example.org"/><organization name="Lab"/></creator>
  <requirements>
    <requirement version="9.5">coreutils</requirement><requirement type="binary">wc</requirement>
    <container>example/count:2</container>
  </requirements>
  <version_command>wc --version</version_command>
  <inputs>
    <section name="in"><conditional name="from">
      <param name="kind" type="select" multiple="true"><options from_data_table="words"/></param>
      <when value="file"><param argument="--text-file" type="data" format="TXT, csv" label="Text"><help>Any</help></param></when>
    </conditional></section>
  </inputs>
  <outputs><data name="out" format="tabular" label="Counts"/><collection name="parts" type="list"/></outputs>
  <tests><test>
    <param name="in|from|kind" value="file"/><param name="in|from|text_file" value="a.txt,b.txt"/>
    <output name="out" file="out.tsv"/>
  </test></tests>
  <help format="markdown"># Count</help>
  <citations><citation type="doi">doi:10.1234/count</citation></citations>
</tool>`;

const WORDS = tableSamples('words', '') as Files;

describe('tools', () => {
  test('all that a tool declares is read, at any depth', async () => {
    const { contents, warnings } = await inspect({ 'x/count.xml': FULL_TOOL, ...WORDS });
    expect(warnings).toEqual([]);
    expect(contents.tools[0]?.summary).toEqual({
      id: 'Count words1',
      version: '2.0+galaxy1',
      name: 'Count',
      description: 'per line',
      path: 'x/count.xml',
      profile: '24.0',
      toolType: 'default',
      requirements: [
        { type: 'package', name: 'coreutils', version: '9.5' },
        { type: 'binary', name: 'wc', version: null },
      ],
      containers: [{ type: 'docker', image: 'example/count:2' }],
      edamTopics: ['topic_0080'],
      edamOperations: ['operation_0236'],
      xrefs: [{ type: 'bio.tools', value: 'count' }],
    });
    expect(contents.tools[0]?.details).toEqual({
      license: 'MIT',
      versionCommand: 'wc --version',
      help: { format: 'markdown', text: '# Count' },
      citations: [{ type: 'doi', value: '10.1234/count' }],
      creators: [
        {
          kind: 'person',
          name: 'A B',
          givenName: 'A',
          familyName: 'B',
          identifier: null,
          email: 'a@example.org',
          url: null,
        },
        {
          kind: 'organization',
          name: 'Lab',
          givenName: null,
          familyName: null,
          identifier: null,
          email: null,
          url: null,
        },
      ],
      inputs: [
        {
          name: 'in|from|kind',
          type: 'select',
          label: null,
          help: null,
          formats: [],
          optional: true,
          multiple: true,
          choicesFrom: 'the data table words',
        },
        {
          name: 'in|from|text_file',
          type: 'data',
          label: 'Text',
          help: 'Any',
          formats: ['txt', 'csv'],
          optional: false,
          onlyIf: { name: 'in|from|kind', value: 'file' },
        },
      ],
      outputs: [
        { name: 'out', type: 'data', label: 'Counts', format: 'tabular' },
        { name: 'parts', type: 'collection', label: null, format: null },
      ],
      tests: [{ files: ['a.txt', 'b.txt', 'out.tsv'] }],
      dataTables: ['words'],
    });
  });

  test('the version is that of the highest tool', async () => {
    const { contents } = await inspect({
      'a.xml': toolXml('', 'id="a" version="1+galaxy10"'),
      'b.xml': toolXml('', 'id="b" version="1+galaxy9"'),
      'tool_dependencies.xml': '<tool_dependency><package name="p" version="7"/></tool_dependency>',
    });
    expect([contents.version, guessType(contents)]).toEqual(['1+galaxy10', 'tool']);
  });

  test.each([
    [toolXml('', 'id="a"'), 'odd-tool', 'takes it as 1.0.0', ['1.0.0']],
    [toolXml('', 'id="a" version="@V@.0"'), 'odd-tool', '@V@ is not defined', ['@V@.0']],
    [toolXml('<macros/><expand macro="m"/>'), 'odd-tool', 'defines no macros', ['1.0']],
    [
      toolXml('<citations><citation type="doi">https://doi.org/10.1234/a</citation></citations>'),
      'odd-tool',
      'DOI',
      ['1.0'],
    ],
    [toolXml('', 'id="a" profile="21.05"'), 'invalid-tool', 'no version', []],
    [toolXml('', 'name="a" version="1"'), 'invalid-tool', 'no id', []],
    [toolXml('', `id="${'a'.repeat(256)}"`), 'invalid-tool', 'longer than 255', []],
    [`<!--${' '.repeat(6000)}-->${toolXml()}`, 'invalid-tool', 'first 5 KiB', ['1.0']],
    ['', 'unreadable-file', 'holds no XML', []],
    ['<visualization><a></visualization>', 'unreadable-file', 'malformed', []],
  ])('what is odd is only a warning (%#)', async (xml, code, words, versions) => {
    const { contents, warnings, faults } = await inspect({ 't.xml': xml });
    expect([faults, warnings]).toEqual([[], [finding(code, 't.xml', 1, words)]]);
    expect(contents.tools.map(({ summary }) => summary.version)).toEqual(versions);
  });

  test('what would keep Galaxy from loading a tool is pointed out', async () => {
    const { warnings } = await inspect({ 'a.xml': toolXml(), 'b.XML': toolXml(), 'c.xml': FULL_TOOL });
    expect(warnings).toEqual([
      finding('invalid-tool', 'b.XML', 1, 'lower case'),
      finding('empty-table', 'c.xml', 14, 'tool_data_table_conf.xml.sample'),
      finding('invalid-tool', 'b.XML', undefined, 'a.xml is also "sort" 1.0'),
    ]);
  });
});

test('test data, other XML and other YAML are left alone', async () => {
  const { contents, warnings, faults, opened } = await inspect({
    'x/test-data/broken.xml': '<tool ',
    'tool_conf.xml': '<!-- <tool id="a"> --><toolbox><tool file="a.xml"/></toolbox>',
    'config.yml': 'a: [',
    'run.py': '',
  });
  expect([contents.tools, contents.version, warnings, faults]).toEqual([[], null, [], []]);
  expect(new Set(opened)).toEqual(new Set(['config.yml', 'tool_conf.xml']));
});

test('a file over the limit is not read, and is a fault only if it is needed', async () => {
  const files = {
    'big.xml': `<macros>${' '.repeat(500)}</macros>`,
    't.xml': toolXml('<macros><import>big.xml</import></macros>'),
  };
  const { warnings, faults, opened } = await inspect(files, { parsedFileBytes: 500 });
  expect(warnings).toEqual([finding('unreadable-file', 'big.xml', undefined, 'at most 500')]);
  expect(faults).toEqual([finding('archive-too-large', 'big.xml', undefined, 'at most 500')]);
  expect(opened).toEqual(['t.xml']);
});

test('a failure of storage is not blamed on the files', async () => {
  const index = [{ path: 't.xml', size: 1, sha256: '', executable: false }];
  await expect(inspectFiles(index, () => Promise.reject(new Error('disk')), DEFAULT_LIMITS)).rejects.toThrow('disk');
});

test('data managers', async () => {
  const { contents, warnings } = await inspect({
    'x/data_manager_conf.xml': `<data_managers tool_path="tools">
      <data_manager id="fetch" tool_file="./fetch.xml"><data_table name="genomes"/></data_manager>
      <data_manager id="gone" tool_file="gone.xml"/>
    </data_managers>`,
    ...(tableSamples('genomes', '') as Files),
    'x/tools/fetch.xml': toolXml('', 'id="fetch" version="3" tool_type="manage_data"'),
  });
  expect(contents.declarations.dataManagers).toEqual([
    { id: 'fetch', name: 'fetch', version: '0.0.1', toolPath: 'x/tools/fetch.xml', dataTables: ['genomes'] },
  ]);
  expect(warnings).toEqual([finding('invalid-tool', 'x/data_manager_conf.xml', 3, 'gone.xml')]);
  expect(guessType(contents)).toBe('data_manager');
});

test.each([
  [
    'visualization',
    'config/plot.xml',
    `<!DOCTYPE visualization SYSTEM "../../visualization.dtd"><visualization name="Plot"><description>Dots</description>
      <requirements><requirement type="npm" package="plot" version="0.3"/></requirements></visualization>`,
    '0.3',
    {
      plugins: [{ kind: 'visualization', name: 'Plot', version: '0.3', description: 'Dots', path: 'config/plot.xml' }],
    },
  ],
  ['interactive_environment', 'config/lab.xml', '<interactive_environment/>', null, { plugins: [{ name: 'lab' }] }],
  [
    'datatype',
    'datatypes_conf.xml',
    '<datatypes><registration><datatype extension="abc" type="a.b:C"/></registration></datatypes>',
    null,
    { datatypes: [{ extension: 'abc', type: 'a.b:C' }] },
  ],
  [
    'package',
    'tool_dependencies.xml',
    '<tool_dependency><package name="zlib" version="1.2"><install/></package></tool_dependency>',
    '1.2',
    { packages: [{ type: 'package', name: 'zlib', version: '1.2' }] },
  ],
  [
    'workflow',
    'qc.ga',
    '\uFEFF{"a_galaxy_workflow": "true", "name": "Q\\u0000\\ud800C", "release": "0.2", "version": 31}',
    '0.2',
    { workflows: [{ name: 'Q\uFFFD\uFFFDC', version: '0.2', path: 'qc.ga' }] },
  ],
  [
    'workflow',
    'qc.yml',
    'class: GalaxyWorkflow\r\nlabel: QC\r\nrelease: 1.10\r\n',
    '1.10',
    { workflows: [{ name: 'QC' }] },
  ],
  ['workflow', 'qc.gxwf.yml', 'class: GalaxyWorkflow\rrelease: 2\r', '2', { workflows: [{ name: 'qc' }] }],
  ['workflow', 'qc.gxwf.json', '{"class": "GalaxyWorkflow", "label": null}', null, { workflows: [{ name: 'qc' }] }],
])('a %s in %s', async (type, path, content, version, declarations) => {
  const { contents, warnings } = await inspect({ [path]: content });
  expect(contents).toMatchObject({ version, declarations });
  expect([guessType(contents), warnings]).toEqual([type, []]);
});

test.each([
  ['a.ga', '{\n"name" "a"}', 2, 'JSON is malformed'],
  ['a.ga', '{"name": "a"}', undefined, 'not a Galaxy workflow'],
  ['a.gxwf.yml', 'class: GalaxyWorkflow\nlabel: a: b', 2, 'YAML is malformed'],
])('the broken workflow %s %j is a warning', async (path, content, line, words) => {
  const { warnings, faults } = await inspect({ [path]: content });
  expect([faults, warnings]).toEqual([[], [finding('unreadable-file', path, line, words)]]);
});
