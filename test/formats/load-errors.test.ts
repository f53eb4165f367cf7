import { describe, expect, test } from '@jest/globals';
import { TABLE_CASES, XML_CASES, YAML_CASES } from '../support/load-cases.js';
import { tableSamples } from '../support/packages.js';
import { type Files, finding, inspect, toolXml } from './inspecting.js';

describe.each([
  ['an XML tool', XML_CASES, 0],
  ['a file of data tables', TABLE_CASES, 0],
  ['a YAML tool', YAML_CASES, 1],
])('the warnings for %s', (_, cases, yamlWarnings) => {
  test.each(Object.entries(cases))('with %s', async (_, { files, warnings: expected }) => {
    const { warnings, faults } = await inspect(files as Files);
    const others = warnings.filter(({ code }) => code !== 'yaml-tool');
    const told = others.map(({ code, path, line, message }) => [`${code} ${path}${line ? `:${line}` : ''}`, message]);
    expect(told).toEqual(expected.map(([place, words]) => [place, expect.stringContaining(words)]));
    expect([faults, warnings.length - others.length]).toEqual([[], yamlWarnings]);
  });
});

test("a table that has the name of one of Galaxy's needs its columns", async () => {
  const warningsFor = async (columns: string) => (await inspect(tableSamples('twobit', '', columns) as Files)).warnings;
  expect(await warningsFor('value,path')).toEqual([]);
  expect(await warningsFor('value, name, path')).toEqual([
    finding('not-loaded', 'tool_data_table_conf.xml.sample', 1, '"value, path"'),
  ]);
});

test.each([
  [' 0.4.1 ', '0.4.1'],
  ['\n    0.4.1\n  +galaxy0', '0.4.1+galaxy0'],
  ['0.4\u00a0beta  2', '0.4-beta-2'],
])('the tool keeps the version %j, and gives its revision %j', async (version, derived) => {
  const { contents } = await inspect({
    'a.xml': toolXml(`<macros><token name="@V@">${version}</token></macros>`, 'id="a" version="@V@"'),
    'b.xml': toolXml('', 'id="b" version="0.1"'),
  });
  expect([contents.tools[0]?.summary.version, contents.version]).toEqual([version, derived]);
});
