import { expect, test } from '@jest/globals';
import { DOMParser } from '@xmldom/xmldom';
import { dataTables } from '../../src/formats/toolbox/data-tables.js';
import { readProvisions } from '../../src/formats/toolbox/provisions.js';
import { toolConf } from '../../src/formats/toolbox/tool-configs.js';
import { DEFAULT_LIMITS } from '../../src/formats/limits.js';
import { tableSamples } from '../support/packages.js';
import { type Files, indexed, toolXml } from './inspecting.js';

async function entryOf(files: object, name = 'tool') {
  const { index, read } = indexed(files as Files);
  const { provisions, warnings } = await readProvisions(index, read, DEFAULT_LIMITS);
  return { host: 'shed.test', owner: 'lab', name, changeset: 'a'.repeat(12), files: index, provisions, warnings };
}

const tables = (table: string) => ({ 'tool_data_table_conf.xml.sample': `<tables>${table}</tables>` });
const visualization = (body: string) => ({ 'config/chart.xml': `<visualization name="Chart">${body}</visualization>` });
const SOURCES = '<data_sources><data_source/></data_sources>';
const NOTHING = { tools: [], dataManagers: [], tables: [], visualizations: [] };

test.each([
  ['macros.xml', { 'a.xml': toolXml('<macros><import>macros.xml</import></macros>') }],
  ['no column "value"', tables('<table name="t"><columns>name</columns></table>')],
  ['no name', tables('<table><columns>value</columns></table>')],
  ['name or index', tables('<table name="t"><column name="value" index="first"/></table>')],
  ['type "other"', tables('<table name="t" type="other"><columns>value</columns></table>')],
  ['names a folder', tables('<table name="t"><columns>value</columns><file path=".."/></table>')],
  ['malformed', tables('<table')],
  ['from_file', { 'tool-data/genomes.loc.sample': '' }],
  ['no longer runs templates', visualization(`${SOURCES}<entry_point entry_point_type="mako">a.mako</entry_point>`)],
  ['no <data_source>', visualization('<entry_point src="a.js"/>')],
  [
    'no datatypes',
    { 'datatypes_conf.xml': '<datatypes><registration><datatype extension="x"/></registration></datatypes>' },
  ],
])('what Galaxy would not load is left out, with a warning that says "%s"', async (words, files) => {
  const { provisions, warnings } = await entryOf(files);
  expect([provisions, warnings]).toMatchObject([
    NOTHING,
    [{ code: 'not-loaded', message: expect.stringContaining(words) }],
  ]);
});

test.each([
  ['code file "hooks.py"', { 'a.xml': toolXml('<code file="hooks.py"/>'), 'elsewhere/hooks.py': '' }],
  ['no t.loc.sample', tables('<table name="t"><columns>value</columns><file path="t.loc"/></table>')],
  ['without its "a.js"', visualization(`${SOURCES}<entry_point src="a.js"/>`)],
])('what lacks a file is listed, with a warning that says "%s"', async (words, files) => {
  const { provisions, warnings } = await entryOf(files);
  expect(provisions).not.toEqual(NOTHING);
  expect(warnings).toMatchObject([{ message: expect.stringContaining(words) }]);
});

test('a data manager that no file names is left out, with a warning', async () => {
  const { provisions, warnings } = await entryOf({
    'a.xml': toolXml('', 'id="a" version="1" tool_type="manage_data"'),
  });
  expect([provisions, warnings]).toMatchObject([NOTHING, [{ message: expect.stringContaining('conf.xml names it') }]]);
});

test("an older visualization's XML joins its code", async () => {
  const { provisions, warnings } = await entryOf({
    ...visualization(`${SOURCES}<entry_point src="a.js"/>`),
    'static/a.js': '',
  });
  expect([Object.fromEntries(provisions.visualizations[0]!.files), warnings]).toEqual([
    { 'static/a.js': 'a.js', 'config/chart.xml': 'chart.xml' },
    [],
  ]);
});

test("of tables with one name and other columns, Galaxy's own wins, and then a data manager's", async () => {
  const manager = {
    'a.xml': toolXml('', 'id="a" name="A" version="1" tool_type="manage_data"'),
    'data_manager_conf.xml': '<data_managers><data_manager id="a" tool_file="a.xml"/></data_managers>',
  };
  const entries = [
    await entryOf({ ...manager, ...tableSamples('refs', '', 'value, name, path') }, 'manager'),
    await entryOf(tableSamples('refs', 'a\t/a\n'), 'narrow'),
    await entryOf(tableSamples('all_fasta', ''), 'odd'),
  ];
  const conflicts: string[] = [];
  const { conf, samples } = dataTables(entries, (_, loser, winner) => conflicts.push(`${loser.name} ${winner?.name}`));
  expect(conflicts).toEqual(['odd undefined', 'narrow manager']);
  expect(String(conf).match(/(?<=<columns>)[^<]+/g)).toEqual(['value, name, path']);
  expect([...samples].map(([file, all]) => [file, all.map(({ entry }) => entry.name)])).toEqual([
    ['refs.loc', ['manager']],
  ]);
});

test("people's text stays text in the tool file, and a $ in a path is no template", async () => {
  const entry = await entryOf({ '$HOME & <more>.xml': toolXml('', 'id="a&quot;&lt;b" name="A" version="1 &amp;"') });
  const label = '</section>\n"';
  const text = String(toolConf([{ ...entry, section: { id: 's', label } }], () => undefined));
  const document = new DOMParser().parseFromString(text, 'text/xml');
  const valueOf = (tag: string, name: string) => document.getElementsByTagName(tag)[0]!.getAttribute(name);
  expect([valueOf('section', 'name'), valueOf('tool', 'guid'), valueOf('tool', 'file')!.split('/').at(-1)]).toEqual([
    label,
    'shed.test/repos/lab/tool/a"<b/1 &',
    '$$HOME & <more>.xml',
  ]);
});
