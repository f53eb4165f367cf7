/**
 * These checks find what makes Galaxy's loader reject a tool. Whatever Galaxy tolerates is left to Planemo's linter,
 * so each check has a case in test/support/load-cases.ts, which is put to the real loader.
 */
import { compareVersions } from '../versions.js';
import { attribute, child, children, isTrue, type XmlElement } from '../xml/element.js';
import type { Findings } from './findings.js';

/** A rejection names the element at fault, and completes the sentence "Galaxy does not load the tool, because". */
type Rejection = [element: XmlElement, reason: string];

/** The lists below are those of this Galaxy. */
export const GALAXY_RELEASE = '26.1';

const words = (list: string): ReadonlySet<string> => new Set(list.trim().split(/\s+/));

const TOOL_TYPES = words(`default set_metadata output_parameter_json expression interactive manage_data data_source
  data_source_async data_destination unzip_collection zip_collection merge_collection relabel_from_file
  filter_from_file duplicate_file_to_collection build_list extract_dataset convert_sample_sheet`);
export const SELECT_TYPES = words('select genomebuild group_tag data_column');
const PARAM_TYPES = words(`${[...SELECT_TYPES].join(' ')} text integer float boolean color hidden hidden_data baseurl
  file ftpfile data data_collection rules directory_uri drill_down`);
const FILTER_TYPES = words(`data_meta param_value static_value regexp unique_value multiple_splitter
  attribute_value_splitter add_value remove_value sort_by data_table`);
const VALIDATOR_TYPES = words(`expression regex in_range length metadata dataset_metadata_equal unspecified_build
  no_options empty_field empty_dataset empty_extra_files_path dataset_metadata_in_data_table dataset_metadata_in_range
  dataset_metadata_not_in_data_table value_in_data_table value_not_in_data_table dataset_ok_validator
  dataset_metadata_in_file`);
const GROUPS = ['section', 'repeat', 'conditional', 'upload_dataset'];

// Python's int() and float() take these.
const INTEGER = /^\s*[-+]?\d[\d_]*\s*$/;
const FLOAT = /^\s*[-+]?((\d[\d_]*(\.[\d_]*)?|\.\d[\d_]*)(e[-+]?\d+)?|inf(inity)?|nan)\s*$/i;

export function warnOfLoadErrors(tool: XmlElement, findings: Findings): void {
  const pages = children(child(tool, 'inputs'), 'page');
  const groups = pages.length > 0 ? pages : children(tool, 'inputs').slice(0, 1);
  const inputs = groups.flatMap((group) => [...ofInputs(group, tool, [])]);
  for (const [element, reason] of [...ofTool(tool), ...inputs]) findings.notLoaded(element, reason);
}

/** A parameter without a `name` is named after its `argument`. */
export function nameOfInput(input: XmlElement): string | undefined {
  const argument = input.attributes.get('argument')?.replace(/^-+/, '').replaceAll('-', '_');
  return attribute(input, 'name') ?? argument ?? input.attributes.get('name');
}

/** Returns the `<options>` of a parameter whose type reads them. */
export function optionsOf(param: XmlElement): XmlElement | undefined {
  const type = attribute(param, 'type') ?? '';
  return SELECT_TYPES.has(type) || ['data', 'data_collection'].includes(type) ? child(param, 'options') : undefined;
}

/** Galaxy reads a profile as a number, so that 24.10 is 24.1, and only then compares it as a version. */
function compareProfile(tool: XmlElement, release: string): number {
  return compareVersions(String(Number(attribute(tool, 'profile'))), release);
}

function* ofTool(tool: XmlElement): Generator<Rejection> {
  const [profile, type] = [tool.attributes.get('profile'), attribute(tool, 'tool_type')];
  if (profile !== undefined && !FLOAT.test(profile)) {
    yield [tool, `its profile "${profile}" is not a release such as ${GALAXY_RELEASE}`];
  } else if (compareProfile(tool, GALAXY_RELEASE) > 0) {
    yield [tool, `its profile ${profile ?? ''} needs a later Galaxy than ${GALAXY_RELEASE}`];
  }
  if (type !== null && !TOOL_TYPES.has(type) && !child(tool, 'type'))
    yield [tool, `its tool_type "${type}" is unknown`];
  for (const output of children(child(tool, 'outputs'), 'data', 'collection')) {
    const has = (name: string): boolean => attribute(output, name) !== null;
    if (output.name === 'data') {
      const isDouble = isTrue(output, 'auto_format') && (attribute(output, 'format') ?? 'data') !== 'data';
      if (isDouble) yield [output, 'an output has both `format` and `auto_format`'];
    } else if (!has('name')) yield [output, 'an output collection has no name'];
    else if (has('type') && has('type_source'))
      yield [output, 'an output collection has both `type` and `type_source`'];
  }
  for (const citation of compareProfile(tool, '26.1') >= 0 ? children(child(tool, 'citations'), 'citation') : []) {
    if (!isCitable(citation)) yield [citation, 'from profile 26.1 on, a citation must be a bare DOI or BibTeX'];
  }
}

export function isDoi(text: string): boolean {
  return /^(doi:\s*)?10\.\d{4,9}\/./i.test(text.trim());
}

function isCitable(citation: XmlElement): boolean {
  const type = attribute(citation, 'type')?.trim().toLowerCase();
  const isBibtex = /^@[a-z]+\s*\{/im.test(citation.text.trim());
  return type !== undefined && ((type !== 'bibtex' && isDoi(citation.text)) || (type !== 'doi' && isBibtex));
}

/** An input can refer only to those that come before it, in its own group or in one around it. */
function* ofInputs(group: XmlElement, tool: XmlElement, outer: readonly Set<string>[]): Generator<Rejection> {
  const own = new Set<string>();
  const scopes = [...outer, own];
  for (const input of children(group, 'param', ...GROUPS)) {
    if (input.name === 'param') yield* ofParam(input, tool, scopes);
    else if (input.name === 'conditional') yield* ofConditional(input, tool, scopes);
    else yield* ofInputs(input, tool, scopes);
    if (input.name === 'repeat' && Number(attribute(input, 'min')) > Number(attribute(input, 'max') ?? Infinity)) {
      yield [input, 'the `min` of a repeat is above its `max`'];
    }
    own.add(nameOfInput(input) ?? '');
  }
}

function* ofConditional(group: XmlElement, tool: XmlElement, scopes: readonly Set<string>[]): Generator<Rejection> {
  if (attribute(group, 'value_from') !== null) return;
  const test = child(group, 'param');
  const type = attribute(test, 'type') ?? '';
  if (test) yield* ofParam(test, tool, scopes);
  if (!test || (PARAM_TYPES.has(type) && !SELECT_TYPES.has(type) && !['boolean', 'drill_down'].includes(type))) {
    yield [test ?? group, `the conditional "${nameOfInput(group) ?? ''}" needs a select or a boolean to decide by`];
  }
  for (const branch of children(group, 'when')) yield* ofInputs(branch, tool, scopes);
}

function* ofParam(param: XmlElement, tool: XmlElement, scopes: readonly Set<string>[]): Generator<Rejection> {
  const name = nameOfInput(param);
  if (name === undefined) {
    yield [param, 'a parameter has neither `name` nor `argument`'];
    return;
  }
  const options = optionsOf(param);
  const problems: [XmlElement, string | undefined][] = [
    [param, typeProblem(param, PARAM_TYPES, 'has') ?? valueProblem(param, tool)],
    ...children(param, 'validator').map((each) => withTypeProblem(each, VALIDATOR_TYPES)),
    ...children(options, 'filter').map((each) => withTypeProblem(each, FILTER_TYPES)),
    ...referencesOf(param, options)
      .filter(([, wanted]) => !scopes.some((scope) => scope.has(wanted)))
      .map(([element, wanted]): Rejection => [element, `refers to "${wanted}", which is not an input before it`]),
  ];
  if (options && lacksValueColumn(options)) problems.push([options, 'has options without a column "value"']);
  for (const [element, problem] of problems) if (problem) yield [element, `the parameter "${name}" ${problem}`];
}

function withTypeProblem(element: XmlElement, known: ReadonlySet<string>): [XmlElement, string | undefined] {
  return [element, typeProblem(element, known, `has a ${element.name} with`)];
}

function typeProblem(element: XmlElement, known: ReadonlySet<string>, start: string): string | undefined {
  const type = attribute(element, 'type');
  if (type === null) return `${start} no type`;
  return known.has(element.name === 'filter' ? type.trim() : type) ? undefined : `${start} the unknown type "${type}"`;
}

function valueProblem(param: XmlElement, tool: XmlElement): string | undefined {
  const type = attribute(param, 'type');
  const has = (name: string): boolean => param.attributes.has(name);
  if (type === 'integer' || type === 'float') {
    const pattern = type === 'integer' ? INTEGER : FLOAT;
    const field = ['value', 'min', 'max'].find((name) => !pattern.test(attribute(param, name) ?? '0'));
    return field && `has the ${field} "${attribute(param, field) ?? ''}", which is no ${type}`;
  }
  if (type === 'boolean' && compareProfile(tool, '23.1') >= 0) {
    const [yes, no] = [param.attributes.get('truevalue') ?? 'true', param.attributes.get('falsevalue') ?? 'false'];
    const isMuddled = yes === no || yes.toLowerCase() === 'false' || no.toLowerCase() === 'true';
    return isMuddled ? `has the truevalue "${yes}" and the falsevalue "${no}"` : undefined;
  }
  if (type === 'data' && (has('min') || has('max')) && !isTrue(param, 'multiple')) {
    return 'has `min` or `max`, but not `multiple`';
  }
  if (type === 'hidden_data' && !isTrue(param, 'optional')) return 'is hidden_data, but not optional';
  if ((type === 'data_column' || type === 'group_tag') && !has('data_ref')) return 'has no `data_ref`';
  const file = type === 'drill_down' ? attribute(param, 'from_file') : null;
  return file === null ? undefined : `reads "${file}", which an admin must first put in Galaxy's tool_data_path`;
}

/** Returns the names of the inputs that a parameter depends on, each with the element that names it. */
function referencesOf(param: XmlElement, options: XmlElement | undefined): [XmlElement, string][] {
  const named = (element: XmlElement, name: string): [XmlElement, string][] => {
    const wanted = attribute(element, name);
    return wanted === null ? [] : [[element, wanted]];
  };
  if (['data_column', 'group_tag'].includes(attribute(param, 'type') ?? '')) return named(param, 'data_ref');
  if (!options || attribute(param, 'type') === 'data_collection') return [];
  const readsOther = options.attributes.has('from_data_table') || options.attributes.has('from_file');
  const filters = children(options, 'filter').filter((filter) =>
    ['data_meta', 'param_value'].includes(attribute(filter, 'type') ?? ''),
  );
  return [...(readsOther ? [] : named(options, 'from_dataset')), ...filters.flatMap((each) => named(each, 'ref'))];
}

function lacksValueColumn(options: XmlElement): boolean {
  const needsColumns =
    attribute(options, 'from_data_table') === null &&
    ['from_file', 'from_dataset', 'from_parameter'].some((name) => options.attributes.has(name));
  return needsColumns && !children(options, 'column').some((column) => attribute(column, 'name') === 'value');
}
