import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import { parse } from 'yaml';
import { readWantedFile } from '../../src/cli/pins/wanted-files.js';
import { writeToolList } from '../../src/formats/galaxy/tool-list.js';
import { writeFiles } from '../cli/cli.js';
import type { Files } from '../support/packages.js';

const read = (content: string | Buffer, others: Files = {}) =>
  readWantedFile(join(writeFiles({ input: content, ...others }), 'input'));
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

test('changeset ids that look like numbers stay strings, when read and in any YAML that they are written to', () => {
  const { wanted, flags } = read(LIST);
  expect(wanted.map(({ version }) => version)).toEqual([...NUMBER_LIKE, undefined]);
  expect([wanted[0], wanted.at(-1)!.section, flags]).toEqual([
    { owner: 'lab', name: 'sorter', version: NUMBER_LIKE[0], section: { label: 'Données' } },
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

test('a list in another encoding or with other line ends is the same list', () => {
  const variants = [`\uFEFF${LIST}`, LIST.replaceAll('\n', '\r\n'), LIST.replaceAll('\n', '\r')];
  for (const variant of [...variants, Buffer.from(LIST, 'latin1'), Buffer.from(`\uFEFF${LIST}`, 'utf16le')]) {
    expect({ ...read(variant), warnings: [] }).toEqual(read(LIST));
  }
  expect(read(Buffer.from(LIST, 'latin1')).warnings).toMatchObject([{ code: 'assumed-encoding' }]);
});

test('format 2 has steps in lists and mappings, and subworkflows inline, imported and in a graph', () => {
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
  const found = read(main, { 'parts/other.gxwf.yml': other });
  expect(brief(found)).toEqual(['first 001122334455 sort 1.10', 'inline  inline 1.10', 'imported  imported 1.10']);
  expect(found.builtIn).toEqual(['Cut1']);
  const graph = `$graph:\n- {id: part, steps: [${step('part')}]}\n- {id: main, steps: [{run: "#part"}]}\n`;
  expect(brief(read(graph))).toEqual(['part  part 1.10']);
});

test.each([
  ['tools:\n- name: lonely\n', 'input: tools.0.owner: is required.'],
  ['tools:\n- {owner: a, name: b, Revision: 1}', 'tools.0: write its pins under `revisions`.'],
  ['tools:\n- name: a\n owner: [\n', 'input:3: The YAML is malformed'],
  ['{"steps": {\n"0": }', 'The JSON is malformed'],
  ['steps: [{run: "https://shed.test/other.ga"}]', 'steps.0: The subworkflow is not in the file.'],
  ['{"steps": {"4": {"type": "subworkflow"}}}', 'steps.4: The subworkflow is not in the file.'],
  ['', "It has neither a workflow's `steps` nor a list of `tools`."],
])('%j is refused with its cause', (content, message) => {
  expect(() => read(content)).toThrow(message);
});
