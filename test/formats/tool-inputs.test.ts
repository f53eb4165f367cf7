import { expect, test } from '@jest/globals';
import { readableLabel } from '../../web/src/pages/installable/output-label.js';
import { inspect, repeat, toolXml } from './inspecting.js';

async function valuesIn(files: Record<string, string>) {
  const [input] = (await inspect(files)).contents.tools[0]!.details.inputs;
  const common = ['name', 'type', 'label', 'help', 'formats', 'optional'];
  return Object.fromEntries(Object.entries(input!).filter(([field]) => !common.includes(field)));
}

const valuesOf = (attributes: string, body = '') =>
  valuesIn({ 't.xml': toolXml(`<inputs><param name="p" ${attributes}>${body}</param></inputs>`) });

const OPTIONS = '<option value="a">The\n  first</option><option value="b"/>';
const SELECTED = '<option value="a">The first</option><option value="b" selected="True"/>';
const choices = [
  { value: 'a', label: 'The first' },
  { value: 'b', label: 'b' },
];

test.each([
  ['type="select"', OPTIONS, { choices, default: ['a'] }],
  ['type="select"', SELECTED, { choices, default: ['b'] }],
  ['type="select"', `${OPTIONS}<option value="b" selected="yes"/>`, { choices, default: ['b'] }],
  ['type="select" optional="true"', OPTIONS, { choices }],
  ['type="select" multiple="true" optional="false"', OPTIONS, { choices, multiple: true }],
  ['type="select" multiple="true"', SELECTED, { choices, multiple: true, default: ['b'] }],
  ['type="select"', `${OPTIONS}<options from_data_table="genomes"/>`, { choicesFrom: 'the data table genomes' }],
  ['type="select"', '<options><filter type="data_meta" ref="in"/></options>', { choicesFrom: 'the input in' }],
  [
    'type="drill_down"',
    '<options><option name="The first" value="a"><option name="b" value="b"/></option></options>',
    { choices },
  ],
  ['type="boolean" checked="yes" truevalue="-v"', '', { default: ['true'] }],
  ['type="boolean"', '', { default: ['false'] }],
  ['type="boolean" optional="true"', '', {}],
  ['type="integer" value="0" min="0" max="9"', '', { default: ['0'], min: '0', max: '9' }],
  ['type="text" value=""', '', {}],
  ['type="data" multiple="true" min="2"', '', { multiple: true }],
])('a parameter with %s and %j', async (attributes, body, expected) => {
  expect(await valuesOf(attributes, body)).toEqual(expected);
});

test('a long list of choices is cut, and says so', async () => {
  const options = repeat(250, (n) => `<option value="${n}" selected="${n === 249}"/>`);
  const values = await valuesOf('type="select"', options);
  expect(values).toMatchObject({ moreChoices: 50, default: ['249'] });
  expect(values.choices).toHaveLength(200);
});

test("a YAML tool's choices are read", async () => {
  const options = '[{value: a, label: The first}, {value: b, selected: true}]';
  const text = `class: GalaxyTool\nid: t\nversion: "1"\ninputs: [{name: p, type: select, options: ${options}}]`;
  expect(await valuesIn({ 't.yml': text })).toEqual({ choices, default: ['b'] });
});

test.each([
  ['${tool.name} on ${on_string}: log', 'Cut $& on [input datasets]: log'],
  ['$tool.name ${ tool.version } of $on_string.', 'Cut $& 2.0 of [input datasets].'],
  ['$source.table.name in ${mode}', '[Table] in [mode]'],
  ["${($table.name[:-4] if $table.name.endswith('.tar') else $table.name)}.txt", '[Table].txt'],
  ['${unknown.name} $(inputs.mode)', '[…] [mode]'],
  ['#if $mode# Fast #else# Slow #end if# run #2', 'Fast or Slow run #2'],
  ['Under \\$x or $5', 'Under $x or $5'],
])('the label %s', (template, expected) => {
  const inputs = [
    { name: 'source|table', label: 'Table:' },
    { name: 'mode', label: null },
  ];
  expect(readableLabel(template, { id: 'cut', name: 'Cut $&', version: '2.0', inputs })).toBe(expected);
});
