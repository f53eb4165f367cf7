import { attribute, attributeOrChild, child, children, descendants, isTrue, type XmlElement } from '../xml/element.js';
import type { Budget } from './budget.js';
import type { ToolDetails } from './contents.js';
import { readCreator } from './creator.js';
import { readInputValues } from './input-values.js';
import { nameOfInput } from './load-errors.js';

type Input = ToolDetails['inputs'][number];
type Citation = ToolDetails['citations'][number];

const DATA_TYPES = ['data', 'data_collection'];
/** Each output may repeat the formats of all inputs, so their number and length have bounds. */
const MAX_OTHER_FORMATS = 30;
const MAX_FORMAT_LENGTH = 200;
const NAMED_GROUPS = ['section', 'conditional', 'repeat', 'upload_dataset'];
const UNNAMED_GROUPS = ['when', 'page'];

export function readToolDetails(tool: XmlElement, budget: Budget): ToolDetails {
  const inputs = readInputs(child(tool, 'inputs'), '', budget);
  const dataNames = new Set(inputs.filter(({ type }) => DATA_TYPES.includes(type)).map(({ name }) => lastPart(name)));
  const formatsOf = formatsByName(inputs);
  const tables = descendants(child(tool, 'inputs'), 'options').map((options) => attribute(options, 'from_data_table'));
  return {
    license: attribute(tool, 'license'),
    versionCommand: child(tool, 'version_command')?.text.trim() || null,
    help: readHelp(child(tool, 'help')),
    citations: typedValues(children(child(tool, 'citations'), 'citation')).map(withBareDoi),
    creators: children(child(tool, 'creator'), 'person', 'organization').map((creator) =>
      readCreator(creator.name, (field) => attribute(creator, field)),
    ),
    inputs,
    outputs: children(child(tool, 'outputs'), 'data', 'collection', 'output').flatMap((output) =>
      readOutput(output, formatsOf, budget),
    ),
    tests: children(child(tool, 'tests'), 'test').map((test) => ({ files: testFiles(test, dataNames) })),
    dataTables: distinct(tables),
  };
}

/** Reads citations or xrefs, and skips those that lack a type or a text, as Galaxy does. */
export function typedValues(elements: readonly XmlElement[]): { type: string; value: string }[] {
  return elements
    .map((element) => ({ type: attribute(element, 'type') ?? '', value: element.text.trim() }))
    .filter(({ type, value }) => type !== '' && value !== '');
}

function withBareDoi({ type, value }: Citation): Citation {
  return { type: type.toLowerCase(), value: value.replace(/^(doi:\s*|https?:\/\/(dx\.)?doi\.org\/)/i, '') };
}

/** The text keeps its indentation, which has meaning in both formats. */
function readHelp(help: XmlElement | undefined): ToolDetails['help'] {
  if (!help?.text.trim()) return null;
  return { format: attribute(help, 'format') === 'markdown' ? 'markdown' : 'restructuredtext', text: help.text };
}

/** Lists the parameters. A name occurs once for each branch of a conditional that has it. */
function readInputs(group: XmlElement | undefined, prefix: string, budget: Budget, onlyIf?: Input['onlyIf']): Input[] {
  const test = group?.name === 'conditional' ? child(group, 'param') : undefined;
  return children(group, 'param', ...NAMED_GROUPS, ...UNNAMED_GROUPS).flatMap((element) => {
    if (UNNAMED_GROUPS.includes(element.name)) {
      const value = attribute(element.values ?? element, 'value') ?? '';
      return readInputs(element, prefix, budget, test ? { name: prefix + (nameOfInput(test) ?? ''), value } : onlyIf);
    }
    const name = nameOfInput(element);
    if (!name) return [];
    budget.spend('characters', prefix.length + (onlyIf ? onlyIf.name.length + onlyIf.value.length : 0), element);
    return element.name === 'param'
      ? [{ ...readParam(element, prefix + name), ...(onlyIf && { onlyIf }) }]
      : readInputs(element, `${prefix}${name}|`, budget, onlyIf);
  });
}

function readParam(param: XmlElement, name: string): Input {
  const type = attribute(param, 'type') ?? 'text';
  const formats = DATA_TYPES.includes(type) ? (attribute(param, 'format') ?? 'data').toLowerCase().split(',') : [];
  const optional = isOptional(param, type);
  return {
    name,
    type,
    label: attributeOrChild(param, 'label'),
    help: attributeOrChild(param, 'help'),
    formats: distinct(formats),
    optional,
    ...readInputValues(param.values ?? param, type, optional),
  };
}

function isOptional(param: XmlElement, type: string): boolean {
  if (type === 'data_column' && param.attributes.has('force_select')) return !isTrue(param, 'force_select');
  if (param.attributes.has('optional')) return isTrue(param, 'optional');
  return type === 'select' && isTrue(param, 'multiple');
}

/** The name `*` stands for all inputs. An output may name an input without the groups that it is in. */
function formatsByName(inputs: readonly Input[]): Map<string, Set<string>> {
  const byName = new Map<string, Set<string>>();
  for (const { name, formats } of inputs.filter(({ formats }) => formats.length > 0)) {
    for (const key of [lastPart(name), '*']) {
      const known = byName.get(key) ?? new Set();
      byName.set(key, known);
      for (const format of formats)
        if (known.size < MAX_OTHER_FORMATS && format.length <= MAX_FORMAT_LENGTH) known.add(format);
    }
  }
  return byName;
}

function readOutput(
  output: XmlElement,
  ofInputs: ReadonlyMap<string, ReadonlySet<string>>,
  budget: Budget,
): ToolDetails['outputs'] {
  const name = attribute(output, 'name');
  const type = output.name === 'output' ? (attribute(output, 'type') ?? 'data') : output.name;
  if (name === null) return [];
  const format = attribute(output, 'format');
  const formats = [output, ...descendants(output, 'when', 'data', 'discover_datasets')].flatMap((element) => {
    const own = attribute(element, 'format') ?? attribute(element, 'ext');
    const source = attribute(element, 'format_source') ?? (own === 'input' ? '*' : '');
    const inherited = [...(ofInputs.get(lastPart(source)) ?? [])];
    budget.spend(
      'characters',
      inherited.reduce((sum, { length }) => sum + length, 0),
      element,
    );
    return [own === 'input' ? null : own, ...inherited];
  });
  const otherFormats = distinct(formats)
    .filter((other) => other !== format && other !== 'data' && other.length <= MAX_FORMAT_LENGTH)
    .slice(0, MAX_OTHER_FORMATS);
  return [
    { name, type, label: attributeOrChild(output, 'label'), format, ...(otherFormats.length > 0 && { otherFormats }) },
  ];
}

function testFiles(test: XmlElement, dataNames: ReadonlySet<string>): string[] {
  const elements = descendants(
    test,
    'param',
    'output',
    'element',
    'discovered_dataset',
    'composite_data',
    'extra_files',
  );
  return distinct(
    elements.flatMap((element) => {
      const value = attribute(element, 'value');
      if (element.name !== 'param') return [attribute(element, 'file') ?? value];
      return dataNames.has(lastPart(attribute(element, 'name') ?? '')) ? (value?.split(',') ?? []) : [];
    }),
  );
}

function lastPart(name: string): string {
  return name.slice(name.lastIndexOf('|') + 1);
}

export function distinct(values: readonly (string | null)[]): string[] {
  return [...new Set(values.map((value) => value?.trim() ?? ''))].filter((value) => value !== '');
}
