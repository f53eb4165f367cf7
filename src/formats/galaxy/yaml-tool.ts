/** A YAML tool is put into the form of an XML one, so that one reader and one set of checks serve both. */
import { attribute, child, type XmlElement } from '../xml/element.js';
import type { Budget } from './budget.js';
import type { Findings } from './findings.js';
import type { SourceFiles, SourceText } from './source-files.js';
import { readYamlTree, type YamlElement } from './yaml-tree.js';

// Galaxy loads a file that is listed whatever the letter case of its class.
const CLASS = /^Galaxy(User)?Tool$/i;
const CLASS_LINE = /^["']?class["']?[ \t]*:\s+["']?Galaxy(User)?Tool\b/im;
/** The class is not at the left edge if the whole file is indented, or in braces. */
const CLASS_ANYWHERE = /\bclass["']?[ \t]*:\s*["']?Galaxy(User)?Tool\b/i;
const WORKFLOW_CLASS = /\bclass["']?[ \t]*:\s*["']?GalaxyWorkflow\b/;
/** A file with all of these keys looks like a tool, even if its class is misspelt or missing. */
const TOOL_KEYS = [/^id:/m, /^version:/m, /^(shell_)?command:/m];
const DEFAULT_PROFILE = '24.2';

/** Galaxy iterates over these fields, and fails if one is there but is not a list. */
const LISTS = ['inputs', 'requirements'];

/** A workflow may hold a tool in one of its steps, and is not a tool for that. */
export function mayBeYamlTool({ text }: SourceText): boolean {
  return CLASS_LINE.test(text) || ((CLASS_ANYWHERE.test(text) || hasToolKeys(text)) && !WORKFLOW_CLASS.test(text));
}

function hasToolKeys(text: string): boolean {
  return TOOL_KEYS.every((key) => key.test(text));
}

/** Reports whether the file is surely meant as a tool, even if it cannot be parsed. */
export function claimsToBeYamlTool({ text }: Pick<SourceText, 'text'>): boolean {
  return CLASS_LINE.test(text);
}

/** Returns nothing for YAML of another kind. */
export async function yamlToolElement(
  source: SourceText,
  files: SourceFiles,
  budget: Budget,
): Promise<XmlElement | undefined> {
  const { root, rejections } = await readYamlTree(source, files, budget);
  const { findings } = files;
  if (!CLASS.test(attribute(root, 'class') ?? '')) {
    const remark = 'The file looks like a tool, but is not read as one, because its `class` is not GalaxyTool.';
    if (hasToolKeys(source.text)) findings.warn('unreadable-file', field(root, 'class') ?? source, remark);
    return undefined;
  }
  const message =
    "Galaxy's installer passes over YAML tools. `shed sync` and `shed install` list them, for a Galaxy that has `enable_beta_tool_formats: true`.";
  findings.warn('yaml-tool', source, message);
  if (!source.path.endsWith('.yml')) findings.notLoaded(source, 'its file name does not end in ".yml"');
  for (const [place, reason] of rejections) findings.notLoaded(place, reason);
  warnOfMisreadings(root, findings);

  const isUsers = attribute(root, 'class') === 'GalaxyUserTool';
  const attributes = {
    ...Object.fromEntries(root.attributes),
    profile: attribute(root, 'profile') ?? DEFAULT_PROFILE,
    ...(isUsers && { tool_type: 'user_defined' }),
  };
  const each = (name: string, convert: (item: YamlElement) => XmlElement[]): XmlElement =>
    made(name, root, {}, itemsOf(root, name).flatMap(convert));
  const versionCommand = child(field(root, 'runtime_version'), 'command');
  return made('tool', root, attributes, [
    ...(isUsers ? [made('type', root, { class: 'UserDefinedTool' })] : []),
    ...root.children.filter(({ name }) => name === 'icon' || name === 'command'),
    ...(versionCommand ? [{ ...versionCommand, name: 'version_command' }] : []),
    made('requirements', root, {}, requirementsOf(root)),
    each('edam_topics', (item) => [{ ...item, name: 'edam_topic' }]),
    each('edam_operations', (item) => [{ ...item, name: 'edam_operation' }]),
    each('xrefs', (item) => [{ ...item, name: 'xref', text: attribute(item, 'value') ?? '' }]),
    each('inputs', (item) => inputOf(item, findings)),
    each('outputs', (item) => outputOf(item, findings)),
    each('tests', testOf),
    ...helpOf(field(root, 'help')),
    // The whole document comes along, so that a change to any field changes the tool's digest.
    { ...root, name: 'document' },
  ]);
}

function warnOfMisreadings(root: YamlElement, findings: Findings): void {
  const requirements = itemsOf(root, 'requirements');
  for (const version of [root, ...requirements].map((each) => field(each, 'version'))) {
    if (version?.written === undefined || version.written === version.text) continue;
    const message = `Galaxy reads the version ${version.written} as ${version.text}. Put it in quotes.`;
    findings.warn('odd-tool', version, message);
  }
  const id = field(root, 'id');
  if (id?.written !== undefined) findings.notLoaded(id, `its id ${id.written} is not text. Put it in quotes`);
  for (const list of LISTS.flatMap((name) => field(root, name) ?? [])) {
    const isEmptyMapping = list.kind === 'mapping' && list.children.length === 0;
    const isList = list.kind === 'list' && list.children.every(({ kind }) => kind === 'mapping');
    if (!isList && !isEmptyMapping) findings.notLoaded(list, `\`${list.name}\` is not a list of mappings`);
  }
  const outputs = field(root, 'outputs');
  if (outputs?.kind === 'null') findings.notLoaded(outputs, '`outputs` has no value');
  for (const requirement of requirements.filter(({ kind }) => kind === 'mapping')) {
    const type = attribute(requirement, 'type');
    if (type === null) findings.warn('odd-tool', requirement, 'Galaxy ignores a requirement that has no `type`.');
    if (type === 'package' && !field(requirement, 'name')) findings.notLoaded(requirement, 'a package has no `name`');
  }
}

function requirementsOf(root: YamlElement): XmlElement[] {
  const packages = itemsOf(root, 'requirements').filter((item) => attribute(item, 'type') === 'package');
  const only = field(root, 'container');
  const containers = only && (only.text || only.children.length > 0) ? [only] : itemsOf(root, 'containers');
  return [
    ...packages.map((item) => ({ ...item, name: 'requirement', text: attribute(item, 'name') ?? '' })),
    ...containers.map((item) => ({ ...item, name: 'container', text: attribute(item, 'identifier') ?? item.text })),
  ];
}

function inputOf(input: YamlElement, findings: Findings): XmlElement[] {
  if (input.kind !== 'mapping') return [];
  const below = (items: readonly YamlElement[] = []): XmlElement[] => items.flatMap((item) => inputOf(item, findings));
  const attributes = Object.fromEntries(input.attributes);
  // Inputs in a mapping have their warning, and need no second one for their names.
  if (!input.attributes.has('name') && !['', 'test_parameter'].includes(input.name)) attributes.name = input.name;
  if (attributes.type === 'repeat') {
    if (!field(input, 'blocks')) findings.notLoaded(input, 'a repeat lists its inputs under `blocks`');
    return [made('repeat', input, attributes, below(itemsOf(input, 'blocks')))];
  }
  if (attributes.type === 'conditional') {
    const test = field(input, 'test_parameter');
    const branch = (value: string | null, inputs: YamlElement | undefined): XmlElement => ({
      ...made('when', input, {}, below(inputs?.children)),
      values: made('when', input, { value: value ?? '' }),
    });
    const whens =
      field(input, 'when')?.children.map((each) => branch(each.name, each)) ??
      itemsOf(input, 'whens').map((each) => branch(attribute(each, 'discriminator'), field(each, 'parameters')));
    return [made('conditional', input, attributes, [...below(test && [test]), ...whens])];
  }
  const formats = [...itemsOf(input, 'extensions'), ...(field(input, 'extensions') ? [] : itemsOf(input, 'format'))];
  if (formats.length > 0) attributes.format = formats.map(({ text }) => text).join();
  const options = itemsOf(input, 'options').map((option) => ({
    ...option,
    name: 'option',
    text: attribute(option, 'label') ?? '',
  }));
  const values = made('param', input, attributes, options);
  // Python takes a float where it wants an integer, as long as it is a number and not text.
  const numbers = input.children.filter(({ name, written }) => ['value', 'min', 'max'].includes(name) && written);
  for (const { name } of attributes.type === 'data' ? [] : numbers) attributes[name] = '0';
  return [{ ...made('param', input, attributes), values }];
}

/** The outputs are a list, or a mapping from their names. */
function outputOf(output: YamlElement, findings: Findings): XmlElement[] {
  const [name, type] = [output.name || attribute(output, 'name'), attribute(output, 'type') ?? 'data'];
  if (name === null || output.kind !== 'mapping') findings.notLoaded(output, 'an output is not a mapping with a name');
  if (!['data', 'collection'].includes(type)) findings.notLoaded(output, `an output has the unknown type "${type}"`);
  return name === null ? [] : [made('output', output, { ...Object.fromEntries(output.attributes), name })];
}

/** A test names an input's file by `path`, at any depth, and an output's by `file` or as its whole value. */
function testOf(test: YamlElement): XmlElement[] {
  const pathsIn = (element: YamlElement): string[] =>
    attribute(element, 'class') === 'File' ? [attribute(element, 'path') ?? ''] : element.children.flatMap(pathsIn);
  const outputs = itemsOf(test, 'outputs').map((output) => attribute(output, 'file') ?? output.text);
  const named = [...itemsOf(test, 'inputs').flatMap(pathsIn), ...outputs].map((file) =>
    made('element', test, { file }),
  );
  return [made('test', test, {}, named)];
}

function helpOf(help: YamlElement | undefined): XmlElement[] {
  if (!help) return [];
  const format = attribute(help, 'format') ?? 'markdown';
  return [{ ...made('help', help, { format }), text: attribute(help, 'content') ?? help.text }];
}

function field(parent: YamlElement, name: string): YamlElement | undefined {
  return parent.children.find((each) => each.name === name);
}

function itemsOf(parent: YamlElement, name: string): readonly YamlElement[] {
  return field(parent, name)?.children ?? [];
}

function made(
  name: string,
  { path, line }: XmlElement,
  attributes: Record<string, string>,
  children: readonly XmlElement[] = [],
): XmlElement {
  return { name, path, line, attributes: new Map(Object.entries(attributes)), text: '', children };
}
