import { ShedError } from '../errors/shed-error.js';
import { shedYmlFault } from './config.js';

/** Renders the part of Jinja that name and description templates use: `{{ variable }}`, with a few filters. */
export function renderTemplate(template: string, variables: ReadonlyMap<string, string>): string {
  if (/\{[%#]/.test(template)) throw unsupported(template, variables);
  return template.replace(/\{\{(.*?)\}\}/gs, (whole, expression: string) => {
    const [name = '', ...filters] = expression.split('|').map((part) => part.trim());
    // As in Jinja, a variable that does not exist is empty.
    const value = filters.reduce(applyFilter, /^\w+$/.test(name) ? (variables.get(name) ?? '') : undefined);
    if (value === undefined) throw unsupported(whole, variables);
    return value;
  });
}

function applyFilter(value: string | undefined, filter: string): string | undefined {
  if (filter === 'lower') return value?.toLowerCase();
  if (filter === 'upper') return value?.toUpperCase();
  if (filter === 'trim') return value?.trim();
  const [, , from, , to = ''] = /^replace\(\s*(['"])(.*?)\1\s*,\s*(['"])(.*?)\3\s*\)$/.exec(filter) ?? [];
  return from === undefined ? undefined : value?.replaceAll(from, () => to);
}

function unsupported(text: string, variables: ReadonlyMap<string, string>): ShedError {
  const known = `${[...variables.keys()].join(', ')} and the filters lower, upper, trim and replace`;
  return ShedError.of([shedYmlFault(`"${text}" cannot be filled in. A template may use ${known}.`)]);
}
