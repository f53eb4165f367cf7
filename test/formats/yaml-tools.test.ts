import { expect, test } from '@jest/globals';
import iconv from 'iconv-lite';
import { guessType } from '../../src/formats/inspect/inspect.js';
import { FULL_YAML_TOOL, yamlTool } from '../support/load-cases.js';
import { finding, inspect, repeat } from './inspecting.js';

const toolIn = async (content: string | Buffer) => (await inspect({ 't.yml': content })).contents.tools[0]!;

test('all that a YAML tool declares is read', async () => {
  const { contents, warnings } = await inspect({ 'x/count.yml': FULL_YAML_TOOL });
  expect(warnings).toEqual([finding('yaml-tool', 'x/count.yml', undefined, 'enable_beta_tool_formats')]);
  expect([contents.version, guessType(contents)]).toEqual(['2.1+galaxy0', 'tool']);
  const text = { type: 'data', label: 'Text', help: 'Any', formats: ['txt', 'csv'], optional: false };
  const bare = { label: null, help: null, formats: [] };
  expect(contents.tools[0]?.summary).toEqual({
    id: 'count',
    version: '2.1+galaxy0',
    name: 'Count wörds',
    description: 'per line',
    path: 'x/count.yml',
    profile: '25.0',
    toolType: 'default',
    requirements: [{ type: 'package', name: 'coreutils', version: '9.5' }],
    containers: [{ type: 'docker', image: 'example/count:2' }],
    edamTopics: ['topic_0080'],
    edamOperations: ['operation_0236'],
    xrefs: [{ type: 'bio.tools', value: 'count' }],
  });
  expect(contents.tools[0]?.details).toEqual({
    license: 'MIT',
    versionCommand: 'wc --version',
    help: { format: 'markdown', text: '# Count' },
    citations: [],
    creators: [],
    inputs: [
      { name: 'text', ...text },
      { name: 'mode|fast', type: 'boolean', ...bare, optional: false, default: ['false'] },
      {
        name: 'mode|limit',
        type: 'integer',
        ...bare,
        optional: true,
        default: ['8'],
        onlyIf: { name: 'mode|fast', value: 'True' },
      },
      { name: 'more|text', ...text },
    ],
    outputs: [
      { name: 'out', type: 'data', label: 'Counts', format: 'tabular' },
      { name: 'parts', type: 'collection', label: null, format: null },
    ],
    tests: [{ files: ['a.txt', 'out.tsv'] }],
    dataTables: [],
  });
});

test.each([
  ['a byte-order mark', `\uFEFF${FULL_YAML_TOOL}`],
  ['CRLF', FULL_YAML_TOOL.replaceAll('\n', '\r\n')],
  ['CR', FULL_YAML_TOOL.replaceAll('\n', '\r')],
  ['UTF-16', iconv.encode(FULL_YAML_TOOL, 'utf-16be', { addBOM: true })],
  ['a code page', iconv.encode(FULL_YAML_TOOL, 'windows-1252')],
  ['other comments and quotes', FULL_YAML_TOOL.replace('GalaxyTool', '"GalaxyTool" # The class.')],
])('%s gives the same tool', async (_, content) => {
  expect(await toolIn(content)).toEqual(await toolIn(FULL_YAML_TOOL));
});

test('a change to any field changes the digest', async () => {
  const [before, after] = [await toolIn(yamlTool('arguments: [a]')), await toolIn(yamlTool('arguments: [b]'))];
  expect(after.digest).not.toBe(before.digest);
});

test('YAML that only holds a tool is no tool', async () => {
  const step = 'steps:\n  one:\n    run:\n      class: GalaxyUserTool\n      id: inner\n';
  const { contents, warnings, faults } = await inspect({
    'flow.yml': `class: GalaxyWorkflow\n${step}`,
    'notes.yml': step,
  });
  expect([contents.tools, contents.declarations.workflows.length, warnings, faults]).toEqual([[], 1, [], []]);
});

test.each([
  ['class: GalaxyTool.', 1],
  ['class: ＧalaxyTool', 1],
  ['kind: GalaxyTool', undefined],
])('a tool with "%s" is not passed over in silence', async (start, line) => {
  const { contents, warnings } = await inspect({ 't.yml': yamlTool().replace('class: GalaxyTool', start) });
  expect([contents.tools, warnings]).toEqual([[], [finding('unreadable-file', 't.yml', line, 'not GalaxyTool')]]);
});

const doubling = repeat(40, (index) => `a${index + 1}: &a${index + 1} [*a${index}, *a${index}]\n`);

test.each([
  ['inputs:\n\t- name: p', 'invalid-content', 6, 'malformed'],
  ['---\nid: second', 'invalid-content', 5, 'more than one document'],
  ['inputs: &all [*all]', 'invalid-content', 5, '&all'],
  ['inputs: !include ../in.yml', 'invalid-content', 5, '"../in.yml" is missing'],
  ['inputs: !include t.yml', 'invalid-content', expect.any(Number), 'includes itself'],
  [`inputs: ${'['.repeat(300)}${']'.repeat(300)}`, 'invalid-content', 5, 'nested'],
  [`a0: &a0 x\n${doubling}`, 'invalid-macro', expect.any(Number), 'Expanding'],
])('a tool that cannot be read is refused, and does not go missing (%#)', async (rest, code, line, words) => {
  expect((await inspect({ 't.yml': yamlTool(rest) })).faults).toEqual([finding(code, 't.yml', line, words)]);
});
