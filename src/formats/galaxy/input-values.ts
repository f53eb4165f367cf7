/** These functions read what a parameter may be set to, and what Galaxy's form starts it with. */
import { withoutBlanks } from '../fields.js';
import { attribute, child, children, descendants, isTrue, type XmlElement } from '../xml/element.js';
import type { InputValues } from './contents.js';

/** Some selects list thousands of genomes, which every tool of a package repeats through a macro. */
const MAX_CHOICES = 200;
const WITHOUT_VALUE = ['data', 'data_collection', 'hidden_data'];

/** Leaves out the fields that do not apply, because a large package has thousands of parameters. */
export function readInputValues(param: XmlElement, type: string, isOptional: boolean): InputValues {
  const multiple = isTrue(param, 'multiple') || undefined;
  if (WITHOUT_VALUE.includes(type)) return withoutBlanks({ multiple });
  if (type === 'boolean') {
    return isOptional && !param.attributes.has('checked') ? {} : { default: [String(isTrue(param, 'checked'))] };
  }
  if (type === 'select' || type === 'drill_down') {
    const startsWithFirst = type === 'select' && !isOptional && !multiple;
    return withoutBlanks({ multiple, ...readChoices(param, type, startsWithFirst) });
  }
  const value = attribute(param, 'value') ?? (type === 'data_column' ? attribute(param, 'default_value') : null);
  const bound = (name: string): string | undefined =>
    type === 'integer' || type === 'float' ? attribute(param, name)?.trim() : undefined;
  return withoutBlanks({ multiple, default: value === null ? [] : [value], min: bound('min'), max: bound('max') });
}

function readChoices(param: XmlElement, type: string, startsWithFirst: boolean): InputValues {
  const choicesFrom = sourceOfChoices(param, type);
  if (choicesFrom) return { choicesFrom };
  const elements = type === 'select' ? children(param, 'option') : descendants(param, 'option');
  // Of two options with one value, Galaxy takes the place of the first and the rest of the last.
  const options = [...new Map(elements.map((option) => [attribute(option, 'value') ?? '', option]))];
  const selected = options.filter(([, option]) => isTrue(option, 'selected'));
  const first = startsWithFirst ? [...selected, ...options] : selected;
  return {
    default: (isTrue(param, 'multiple') ? selected : first.slice(0, 1)).map(([value]) => value),
    choices: options.slice(0, MAX_CHOICES).map(([value, option]) => {
      const label = type === 'select' ? option.text : (attribute(option, 'name') ?? '');
      return { value, label: label.replace(/\s+/g, ' ').trim() || value };
    }),
    moreChoices: options.length > MAX_CHOICES ? options.length - MAX_CHOICES : undefined,
  };
}

function sourceOfChoices(param: XmlElement, type: string): string | undefined {
  if (attribute(param, 'dynamic_options')) return "the tool's code";
  const options = type === 'select' ? child(param, 'options') : undefined;
  const table = attribute(options, 'from_data_table');
  if (table) return `the data table ${table}`;
  const file = attribute(options ?? param, 'from_file');
  if (file) return `the file ${file}`;
  if (!options) return undefined;
  const input = attribute(options, 'from_dataset') ?? attribute(child(options, 'filter'), 'ref');
  return input ? `the input ${input}` : 'the Galaxy server';
}
