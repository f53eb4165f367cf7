// Each case is a package with one tool or data manager. The quick tests hold the shed to its warnings, and the
// interop suite holds real Galaxy to `loads`, so that no warning claims what Galaxy does not do.
import iconv from 'iconv-lite';
import { type Files, tableSamples } from './packages.js';

export interface LoadCase {
  files: Files;
  loads: boolean;
  /** Each is `code path:line`, and some words of the message. */
  warnings: [string, string][];
}

const TABLES = 'tool_data_table_conf.xml.sample';

/** The body starts on line 2. */
const xml = (body: string, attributes = '') =>
  `<tool id="probe" name="Probe" version="1" ${attributes}><command>true</command>\n${body}</tool>`;
const tool = (body: string, attributes = '') => ({ 't.xml': xml(body, attributes) });
const inputs = (body: string, attributes = '') => tool(`<inputs>${body}</inputs>`, attributes);
const select = (options: string) => `<param name="p" type="select">${options}</param>`;
const tables = (body: string) => ({ [TABLES]: `<tables>\n${body}</tables>` });
const table = (path: string) =>
  tables(`<table name="refs"><columns>value, name</columns><file path="${path}"/></table>`);
const manager = (element: string, others = tableSamples('refs', '')) => ({
  ...tool('', 'tool_type="manage_data"'),
  'data_manager_conf.xml': `<data_managers>\n${element}</data_managers>`,
  ...others,
});
const managing = (name: string) =>
  `<data_manager id="m" tool_file="t.xml"><data_table ${name}><output><column name="value"/></output></data_table></data_manager>`;

const DATA = '<param name="d" type="data" format="txt"/>';
const FROM_TABLE = select('<options from_data_table="refs"/>');
const VALUE = '<column name="value" index="0"/>';
const COLUMN = '<param name="p" type="data_column" data_ref="d"/>';
const VALIDATED = `<param name="p" type="text"><validator type="value_in_data_table" table_name="refs" metadata_column="0"/></param>`;
const filtered = (filter: string) => select(`<options from_data_table="refs"><filter ${filter}/></options>`);

const loads = (files: Files, ...warnings: LoadCase['warnings']): LoadCase => ({ files, loads: true, warnings });
const fails = (files: Files, words: string, place = 't.xml:2', ...others: LoadCase['warnings']): LoadCase => ({
  files,
  loads: false,
  warnings: [[`invalid-tool ${place}`, words], ...others],
});
const UNLISTED: [string, string] = ['invalid-tool t.xml', 'only if data_manager_conf.xml names it'];

export const XML_CASES: Record<string, LoadCase> = {
  'a table with its sample': loads({ ...inputs(FROM_TABLE), ...tableSamples('refs', '') }),
  'a table without its sample': fails(
    { ...inputs(FROM_TABLE + FROM_TABLE), ...table('tool-data/refs.loc'), 'tool-data/refs.loc': '' },
    'leaves out the tool "probe", because there is no tool-data/refs.loc.sample',
  ),
  'a sample in other letter case': fails(
    { ...inputs(FROM_TABLE), ...table('tool-data/refs.loc'), 'tool-data/Refs.loc.sample': '' },
    'refs.loc.sample',
  ),
  'a sample in test data': loads({ ...inputs(FROM_TABLE), ...table('refs.loc'), 'test-data/refs.loc.sample': '' }),
  'a table that names the sample itself': loads({
    ...inputs(FROM_TABLE),
    ...table('${__HERE__}/refs.loc.sample'),
    'refs.loc.sample': '',
  }),
  'an unused table without its sample': loads({ ...tool(''), ...table('tool-data/refs.loc') }),
  "a conditional's table without its sample": loads({
    ...inputs(`<conditional name="c">${FROM_TABLE}</conditional>`),
    ...table('tool-data/refs.loc'),
  }),
  'no file of tables': fails(inputs(FROM_TABLE), `there is no ${TABLES}`),
  'no file of tables, for a table that Galaxy has': fails(inputs(FROM_TABLE.replace('refs', 'all_fasta')), TABLES),
  'a table that is not declared': loads({ ...inputs(FROM_TABLE), ...tableSamples('other', '') }, [
    'empty-table t.xml:2',
    'declares the data table "refs"',
  ]),
  'a named column of a table that is not declared': fails(
    { ...inputs(filtered('type="sort_by" column="name"')), ...tableSamples('other', '') },
    'the column "name"',
  ),
  "a validator's table": loads({ ...inputs(VALIDATED), ...tableSamples('refs', '') }),
  "a validator's table that is not declared": fails(inputs(VALIDATED), 'validator\'s table "refs"'),
  'options from a missing file': loads(inputs(select(`<options from_file="refs.loc">${VALUE}</options>`)), [
    'empty-table t.xml:2',
    'tool-data/refs.loc.sample',
  ]),
  'a tree of options from a file': fails(
    { ...inputs('<param name="p" type="drill_down" from_file="tree.xml"/>'), 'tree.xml.sample': '<options/>' },
    'tool_data_path',
  ),

  'a missing code file': fails(tool('<code file="hooks.py"/>'), 'code file "hooks.py"'),
  'a code file': loads({ ...tool('<code file="hooks.py"/>'), 'hooks.py': '' }),
  'the newest profile': loads(tool('', 'profile="26.1"')),
  'a later profile': fails(tool('', 'profile="26.2"'), 'a later Galaxy than 26.1', 't.xml:1'),
  'a later profile that is a lower number': fails(tool('', 'profile="26.05"'), 'a later Galaxy', 't.xml:1'),
  'a profile of three parts': fails(tool('', 'profile="24.1.1"'), 'is not a release', 't.xml:1'),
  'an unknown kind of tool': fails(tool('', 'tool_type="manager"'), '"manager" is unknown', 't.xml:1'),
  'an id with spaces and marks': loads({ 't.xml': xml('').replace('probe', 'a probe: (1/2)') }),
  'a padded version': loads({ 't.xml': xml('').replace('"1"', '" 1 +galaxy0"') }, [
    'odd-tool t.xml:1',
    'takes it as "1+galaxy0"',
  ]),
  'a padded id': loads({ 't.xml': xml('').replace('probe', 'probe ') }, ['odd-tool t.xml:1', '"probe " has spaces']),
  'a folder that is like .hg': fails({ 'db.hg19/t.xml': xml('') }, '".hg"', 'db.hg19/t.xml:1'),
  'a code page': {
    files: { 't.xml': iconv.encode(xml('<help>Größe</help>'), 'windows-1252') },
    loads: false,
    warnings: [
      ['assumed-encoding t.xml', 'windows-1252'],
      ['invalid-tool t.xml:1', 'saved as UTF-8'],
    ],
  },

  'a parameter without a name': fails(inputs('<param type="text"/>'), 'neither `name` nor `argument`'),
  'a parameter without a type': fails(inputs('<param argument="--a-b"/>'), '"a_b" has no type'),
  'an unknown type, in a macro': fails(
    {
      ...tool('<macros><import>m.xml</import></macros><inputs><expand macro="m"/></inputs>'),
      'm.xml': '<macros><xml name="m">\n\n<param name="p" type="string"/></xml></macros>',
    },
    'unknown type "string"',
    'm.xml:3',
  ),
  'an unknown type where Galaxy does not look': loads(inputs('<group><param name="p" type="string"/></group>')),
  'an integer with a fraction': fails(inputs('<param name="p" type="integer" value="1.0"/>'), '"1.0", which is no'),
  'a float with a comma': fails(inputs('<param name="p" type="float" value="1" max="1,5"/>'), 'max "1,5"'),
  'numbers as Python takes them': loads(
    inputs(
      '<param name="p" type="float" value="1E-5" min=".0" max="inf"/><param name="q" type="integer" value=" +1_0"/>',
    ),
  ),
  'a swapped boolean': fails(inputs('<param name="p" type="boolean" truevalue="False"/>', 'profile="23.1"'), '"False"'),
  'a swapped boolean in an older profile': loads(
    inputs('<param name="p" type="boolean" truevalue="False"/>', 'profile="23.0"'),
  ),
  'a least number of one dataset': fails(inputs('<param name="p" type="data" min="1"/>'), 'not `multiple`'),
  'hidden data that is required': fails(inputs('<param name="p" type="hidden_data"/>'), 'not optional'),
  'a column of no dataset': fails(inputs('<param name="p" type="data_column"/>'), 'no `data_ref`'),
  'a column of an earlier dataset': loads(inputs(`${DATA}<section name="s" title="S">${COLUMN}</section>`)),
  'a column of a later dataset': fails(inputs(COLUMN + DATA), 'refers to "d"'),
  'a column of a dataset in another section': fails(
    inputs(`<section name="s" title="S">${DATA}</section>${COLUMN}`),
    'refers to "d"',
  ),
  'options from no dataset': fails(inputs(select(`<options from_dataset="d">${VALUE}</options>`)), 'refers to "d"'),
  'options without values': fails(inputs(DATA + select('<options from_dataset="d"/>')), 'column "value"'),
  'a filter by no input': fails(
    { ...inputs(filtered('type="param_value" ref="d" column="0"')), ...tableSamples('refs', '') },
    'refers to "d"',
  ),
  'an unknown filter': fails({ ...inputs(filtered('type="sort"')), ...tableSamples('refs', '') }, 'filter with the'),
  'an unknown validator': fails(inputs('<param name="p" type="text"><validator type="regexp"/></param>'), '"regexp"'),
  'a conditional without a parameter': fails(inputs('<conditional name="c"/>'), 'to decide by'),
  'a conditional on text': fails(
    inputs('<conditional name="c"><param name="p" type="text"/></conditional>'),
    'to decide by',
  ),
  'a repeat that cannot be': fails(inputs('<repeat name="r" title="R" min="2" max="1"/>'), 'above its `max`'),
  'two formats': fails(tool('<outputs><data name="o" format="txt" auto_format="true"/></outputs>'), '`auto_format`'),
  'a collection without a name': fails(tool('<outputs><collection type="list"/></outputs>'), 'has no name'),
  'a collection of two types': fails(
    tool('<outputs><collection name="o" type="list" type_source="d"/></outputs>'),
    '`type_source`',
  ),
  'a citation of free text': fails(
    tool('<citations><citation type="bibtex">A book</citation></citations>', 'profile="26.1"'),
    'a bare DOI or BibTeX',
  ),
  'a citation of free text in an older profile': loads(
    tool('<citations><citation type="bibtex">A book</citation></citations>', 'profile="26.0"'),
  ),

  'a data manager': loads(manager(managing('name="refs"'))),
  'a data manager whose table is not declared': loads(manager(managing('name="other"')), [
    'empty-table data_manager_conf.xml:2',
    'drops the rows',
  ]),
  'a data manager whose table has no name': fails(
    manager(managing('')),
    'no name',
    'data_manager_conf.xml:2',
    UNLISTED,
  ),
  'a data manager without its tool': fails(
    manager('<data_manager id="m" tool_file="T.xml"/>'),
    '"T.xml" is not a tool',
    'data_manager_conf.xml:2',
    UNLISTED,
  ),
  'a data manager that no file names': fails(tool('', 'tool_type="manage_data"'), UNLISTED[1], 't.xml'),
};

/** In these cases, `loads` is said of the table "refs". */
export const TABLE_CASES: Record<string, LoadCase> = {
  'a sound table': loads({ ...tool(''), ...tableSamples('refs', '') }),
  ...Object.fromEntries(
    [
      ['a malformed file', '<tables>\n<table name="refs"></tables>', 2, 'takes no table from this file'],
      ['another root', '\n<table name="refs"><columns>value</columns></table>', 2, 'not <tables>'],
      ['no column of values', tables('<table name="refs"><columns>id</columns></table>')[TABLES], 2, 'column "value"'],
      ['a column without an index', tables('<table name="refs"><column name="value"/></table>')[TABLES], 2, 'index'],
    ].map(([title, text, line, words]) => [
      title,
      { files: { ...tool(''), [TABLES]: text }, loads: false, warnings: [[`not-loaded ${TABLES}:${line}`, words]] },
    ]),
  ),
};

/** The rest starts on line 5. */
export const yamlTool = (rest = '', version = '"1.2"', id = 'probe') =>
  `class: GalaxyTool\nid: ${id}\nversion: ${version}\ncommand: echo hello > '$output'\n${rest}`;

export const FULL_YAML_TOOL = `# Counts words.
class: GalaxyTool
id: count
name: Count wörds
version: 2.1+galaxy0
description: per line
license: MIT
profile: 25.0
edam_topics: [topic_0080]
edam_operations: [operation_0236]
xrefs:
  - {type: bio.tools, value: count}
container: example/count:2
requirements:
  - {type: package, name: coreutils, version: 9.5}
  - {type: resource, cores_min: 1}
runtime_version: {command: wc --version}
command: |
  wc -w '$text'
  > '$out'
inputs:
  - &text {name: text, type: data, format: [TXT, csv], label: Text, help: Any}
  - name: mode
    type: conditional
    test_parameter: {name: fast, type: boolean}
    when:
      true:
        - {name: limit, type: integer, value: 010, optional: yes}
      false: []
  - name: more
    type: repeat
    blocks: [*text]
outputs:
  out: {format: tabular, label: Counts}
  parts: {type: collection, collection_type: list, structured_like: text}
tests:
  - inputs:
      text: {class: File, path: a.txt}
      mode: {fast: false}
    outputs:
      out: out.tsv
help: "# Count"
`;

const yaml = (...parts: Parameters<typeof yamlTool>) => ({ 't.yml': yamlTool(...parts) });
const failsAt = (line: number, rest: string, words: string) => fails(yaml(rest), words, `t.yml:${line}`);

/** Each of these also gets the warning `yaml-tool`, and `loads` is said of a Galaxy that takes YAML tools. */
export const YAML_CASES: Record<string, LoadCase> = {
  'a full tool': loads({ 't.yml': FULL_YAML_TOOL }),
  'a byte-order mark and CRLF': loads({ 't.yml': `\uFEFF${FULL_YAML_TOOL.replaceAll('\n', '\r\n')}` }),
  'an indented file': loads({ 't.yml': `---\n${yamlTool().replace(/^/gm, '  ')}` }),
  'a class in lower case': loads({ 't.yml': yamlTool().replace('GalaxyTool', 'galaxytool') }),
  'the form of JSON': loads({ 't.yml': '{"class": "GalaxyTool", "id": "probe", "version": "1"}' }),
  "a user's tool": loads({
    't.yml': 'class: GalaxyUserTool\nid: probe\nversion: "1"\ncontainer: busybox\nshell_command: "true"\n',
  }),
  'an included file': loads({ ...yaml('inputs: !include in.yml'), 'in.yml': '- {name: p, type: text}' }),
  'a merge': loads(yaml('inputs:\n- {<<: &shared {type: text}, name: p}\n- {<<: *shared, name: q}')),
  'a number as a version': loads(yaml('', '1.0')),
  'a version that loses a digit': loads(yaml('', '1.10'), ['odd-tool t.yml:3', 'version 1.10 as 1.1']),
  'a version that is octal': loads(yaml('', '010'), ['odd-tool t.yml:3', 'version 010 as 8']),
  "a package's version that loses a digit": loads(yaml('requirements:\n- {type: package, name: a, version: 1.20}'), [
    'odd-tool t.yml:6',
    '1.20 as 1.2',
  ]),
  'a requirement without a type': loads(yaml('requirements:\n- name: a'), ['odd-tool t.yml:6', 'ignores']),
  'UTF-16': fails({ 't.yml': iconv.encode(yamlTool(), 'utf-16le', { addBOM: true }) }, 'utf-16le', 't.yml:1'),
  'a control character': failsAt(1, '# \x1a', 'control character'),
  'the other extension': fails({ 't.yaml': yamlTool() }, '".yml"', 't.yaml'),
  'no version': fails(yaml('', ''), 'no version', 't.yml:1'),
  'a number as an id': fails(yaml('', '"1"', '16'), 'not text', 't.yml:2'),
  'a repeated key': failsAt(6, 'name: A\nname: B', '"name" is given twice'),
  'a merge that is overridden': failsAt(6, 'inputs:\n- {<<: {name: p, type: text}, name: q}', 'given twice'),
  'a repeated anchor': failsAt(6, 'name: &a A\ndescription: &a B', 'defined twice'),
  'an unknown tag': failsAt(5, 'name: !env A', '!env'),
  'inputs by name': failsAt(5, 'inputs:\n  p: {type: text}', 'not a list'),
  'inputs without a value': failsAt(5, 'inputs:', 'not a list'),
  'outputs without a value': failsAt(5, 'outputs:', 'no value'),
  'requirements as text': failsAt(5, 'requirements: [samtools]', 'not a list of mappings'),
  'a package without a name': failsAt(6, 'requirements:\n- type: package', 'no `name`'),
  'a section': failsAt(6, 'inputs:\n- {name: s, type: section, parameters: []}', 'unknown type "section"'),
  'a repeat without blocks': failsAt(6, 'inputs:\n- {name: r, type: repeat, parameters: []}', '`blocks`'),
  'an output without a name': failsAt(6, 'outputs:\n- format: txt', 'with a name'),
  'an output of text': failsAt(6, 'outputs:\n- {name: o, type: text}', 'unknown type "text"'),
};
