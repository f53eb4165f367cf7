import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import { parse } from 'yaml';
import { readWantedFile } from '../../src/cli/pins/wanted-files.js';
import { writeToolList } from '../../src/formats/galaxy/tool-list.js';
import { writeFiles } from '../cli/cli.js';
import type { Files } from '../support/packages.js';

/** The folder is left out of the result, so that two files' results can be compared. */
async function read(content: string | Buffer, others: Files = {}, name = 'input') {
  const folder = writeFiles({ [name]: content, ...others });
  return JSON.parse(JSON.stringify(await readWantedFile(join(folder, name))).replaceAll(`${folder}/`, ''));
}
const brief = ({ wanted }) => wanted.map((wish) => [wish.name, wish.version, wish.toolId, wish.toolVersion].join(' '));

const NUMBER_LIKE = ['123456789012', '012345670123', '1234567e1234', '0b1010101010', '000000000001'];
const LIST = `tool_panel_section_label: Données
install_resolver_dependencies: False
tools:
- name: Sorter
  owner: Lab
  revisions: [${NUMBER_LIKE.join(', ')}]
- {name: plain, owner: lab, revisions: , tool_panel_section_id: other}
`;

test('changeset ids that look like numbers stay strings, when read and in any YAML that they are written to', async () => {
  const { wanted, flags } = await read(LIST);
  expect(wanted.map(({ version }) => version)).toEqual([...NUMBER_LIKE, undefined]);
  expect([wanted[0], wanted.at(-1)!.section, flags]).toEqual([
    {
      owner: 'lab',
      name: 'sorter',
      version: NUMBER_LIKE[0],
      section: { label: 'Données' },
      origin: 'entry 1 of input',
    },
    { id: 'other' },
    { install_resolver_dependencies: false },
  ]);
  const text = writeToolList(
    'http://localhost',
    NUMBER_LIKE.map((changeset) => ({ owner: 'no', name: '1_0', changeset })),
    {},
  );
  for (const version of ['1.1', '1.2'] as const) {
    expect(parse(text, { version }).tools).toEqual([
      { owner: 'no', name: '1_0', tool_shed_url: 'http://localhost', revisions: NUMBER_LIKE },
    ]);
  }
});

test('a list in another encoding or with other line ends is the same list', async () => {
  const variants = [`\uFEFF${LIST}`, LIST.replaceAll('\n', '\r\n'), LIST.replaceAll('\n', '\r')];
  for (const variant of [...variants, Buffer.from(LIST, 'latin1'), Buffer.from(`\uFEFF${LIST}`, 'utf16le')]) {
    expect({ ...(await read(variant)), warnings: [] }).toEqual(await read(LIST));
  }
  expect((await read(Buffer.from(LIST, 'latin1'))).warnings).toMatchObject([{ code: 'assumed-encoding' }]);
});

test('format 2 has steps in lists and mappings, and subworkflows inline, imported and in a graph', async () => {
  const step = (name: string) => `{tool_id: shed.test/repos/lab/${name}/${name}/1.10}`;
  const main = `class: GalaxyWorkflow
steps:
  first:
    tool_id: shed.test/repos/lab/first/sort/1.0
    tool_version: 1.10
    tool_shed_repository: {owner: lab, name: first, changeset_revision: 001122334455}
  pause: {type: pause, tool_id: null}
  cut: {tool_id: Cut1}
  inner:
    run: {class: GalaxyWorkflow, steps: [${step('inline')}]}
  outer:
    run: {"@import": parts/other.gxwf.yml}
`;
  const other = `steps: [${step('imported')}, {run: {"@import": ../input}}]`;
  const found = await read(main, { 'parts/other.gxwf.yml': other });
  expect(brief(found)).toEqual(['first 001122334455 sort 1.10', 'inline  inline 1.10', 'imported  imported 1.10']);
  expect(found.builtIn).toEqual(['Cut1']);
  const graph = `$graph:\n- {id: part, steps: [${step('part')}]}\n- {id: main, steps: [{run: "#part"}]}\n`;
  expect(brief(await read(graph))).toEqual(['part  part 1.10']);
});

test("a subworkflow's path is read from the main workflow's folder, as gxformat2 does, and its URL is kept", async () => {
  const flow = (name: string, run = '') => `steps: [{tool_id: shed.test/repos/lab/${name}/${name}/1}, ${run}]`;
  const inline = `base64://${Buffer.from(flow('encoded')).toString('base64')}`;
  const main = `steps: [{run: parts/one.yml}, {run: "${inline}"}, {run: "https://far.test/a.ga"}]`;
  const found = await read(main, {
    'parts/one.yml': flow('one', '{run: two.ga}'),
    'parts/two.ga': flow('wrong'),
    'two.ga': JSON.stringify({ steps: { 0: { type: 'subworkflow', content_id: 'https://far.test/b.ga' } } }),
  });
  expect(found.wanted.map(({ name, origin }) => `${name}: ${origin}`)).toEqual([
    'one: steps.0 of parts/one.yml',
    'encoded: steps.0 of the base64 text in steps.1 of input',
  ]);
  expect(found.links).toEqual([
    { url: 'https://far.test/a.ga', origin: 'steps.2 of input' },
    { url: 'https://far.test/b.ga', origin: 'steps.0 of two.ga' },
  ]);
});

test("a tool's version keeps its spaces, and a plain id gets the shed of its repository", async () => {
  const repository = { tool_shed: 'far.test', owner: 'Lab', name: 'plain', changeset_revision: 'abcdefabcdef' };
  const steps = [
    { tool_id: 'shed.test/repos/lab/wide/wide/ 2.1 ' },
    { tool_id: 'plain', tool_version: '1 ', tool_shed_repository: repository },
  ];
  expect((await read(JSON.stringify({ steps }))).wanted).toMatchObject([
    { toolId: 'wide', toolVersion: ' 2.1 ' },
    { shed: 'far.test', owner: 'lab', toolId: 'plain', toolVersion: '1 ', version: 'abcdefabcdef' },
  ]);
});

test.each([
  ['tools:\n- name: lonely\n', 'input:2: tools.0.owner: is required.'],
  ['tools:\n- {owner: a, name: b, Revision: 1}', 'input:2: tools.0: write its pins under `revisions`.'],
  ['tools:\r- owner: a\r  name: b\r  revisions:\r  -\r', 'input:5: tools.0.revisions.0: cannot be empty.'],
  [`tools:\n- {owner: a, name: ${'b'.repeat(401)}}`, 'input:2: tools.0.name: must have at most 400 characters.'],
  ['tools:\n- lab/sort', 'input:2: tools.0: must be keys with values.'],
  ['- {owner: a, name: b}', 'Its entries stand at the top level.'],
  ['tools:\n- name: a\n owner: [\n', 'input:3: The YAML is malformed'],
  ['tools:\n<<<<<<< HEAD\n', 'input:2: A merge conflict is not resolved.'],
  ['{"steps": {\n"0": }', 'The JSON is malformed'],
  ['{"steps": {\n"3": {"tool_id": "a\\u0000"}}}', 'input:2: steps.3.tool_id: holds a character that is not text.'],
  ['steps:\n  a:\n    run: gone.yml', 'input:2: steps.a: There is no file "gone.yml"'],
  ['steps: [{run: "ftp://shed.test/other.ga"}]', 'steps.0: "ftp://shed.test/other.ga" is not an HTTP URL.'],
  ['steps: [{run: "#gone"}]', 'steps.0: The file\'s $graph has no workflow "gone".'],
  [
    '{"steps": {"4": {"type": "subworkflow", "content_id": "f2db41e1"}}}',
    'steps.4: The subworkflow is not in the file.',
  ],
  ['cwlVersion: v1.2\nsteps: [{run: a.cwl}]', 'It is written in CWL'],
  ['<!DOCTYPE html>\n<html>a: b: c', 'It is a web page.'],
  ['<?xml version="1.0"?><tool/>', 'It is XML.'],
  ['\x1f\0\0', 'It is not a text file.'],
  ['{"format": 2, "requested": [], "revisions": []}', 'input is not valid at sheds: is required.'],
  ['', "It is empty. It has neither a workflow's `steps` nor a list of `tools`."],
])('%j is refused with its cause', async (content, message) => {
  await expect(read(content)).rejects.toThrow(message);
});

test('a damaged .ga file is never called YAML, and one that is nested without end is refused', async () => {
  await expect(read('"steps": {: [', {}, 'flow.ga')).rejects.toThrow('The JSON is malformed');
  const deep = `${'{"steps": [{"subworkflow": '.repeat(5000)}{}${'}]}'.repeat(5000)}`;
  await expect(read(deep)).rejects.toThrow('It has too many subworkflows.');
  await expect(read(`{"steps": [{"tool_id": ${'['.repeat(50_000)}${']'.repeat(50_000)}}]}`)).rejects.toThrow(
    'steps.0.tool_id: must be text.',
  );
});
