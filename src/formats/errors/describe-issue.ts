/** Zod's own messages speak of types and comparisons. These say the same in plain words, to follow a field's name. */
import type { z } from 'zod';

type Issue = z.core.$ZodRawIssue;

const TYPES: Partial<Record<string, string>> = {
  object: 'keys with values',
  record: 'keys with values',
  array: 'a list',
  tuple: 'a list',
  string: 'text',
  int: 'a whole number',
  boolean: 'true or false',
};

const FORMATS: Partial<Record<string, string>> = {
  url: 'a web address, such as https://example.org',
  email: 'an e-mail address',
  date: 'a date, such as 2026-01-31',
  datetime: 'a date and time, such as 2026-01-31T12:00:00Z',
};

const UNITS: Partial<Record<string, string>> = { string: 'character', array: 'item', set: 'item', file: 'byte' };

/** Pass this as `error` when parsing. A message that the schema gives goes before it. */
export function describeIssue(issue: Issue): string {
  if (issue.input === undefined) return 'is required';
  switch (issue.code) {
    case 'invalid_type':
      return `must be ${TYPES[issue.expected] ?? `a ${issue.expected}`}`;
    case 'too_small':
      if (UNITS[issue.origin] && Number(issue.minimum) === 1 && !issue.exact) return 'cannot be empty';
      return bound(issue, issue.inclusive === false ? 'more than' : 'at least', issue.minimum);
    case 'too_big':
      return bound(issue, issue.inclusive === false ? 'less than' : 'at most', issue.maximum);
    case 'invalid_format':
      return FORMATS[issue.format] ? `must be ${FORMATS[issue.format]}` : 'is not in the expected form';
    case 'invalid_value':
      return oneOf(issue.values);
    case 'invalid_union':
      return 'options' in issue && Array.isArray(issue.options) ? oneOf(issue.options) : 'is not in an expected form';
    case 'not_multiple_of':
      return `must be a multiple of ${issue.divisor}`;
    case 'unrecognized_keys':
      return `There is no field "${issue.keys.join('", "')}"`;
    case 'invalid_key':
    case 'invalid_element':
    case 'custom':
      return 'is not allowed';
  }
}

function bound({ origin, exact }: { origin: string; exact?: boolean }, side: string, limit: number | bigint): string {
  const amount = `${exact ? 'exactly' : side} ${limit.toLocaleString('en')}`;
  const unit = UNITS[origin];
  return unit ? `must have ${amount} ${unit}${Number(limit) === 1 ? '' : 's'}` : `must be ${amount}`;
}

function oneOf(values: readonly unknown[]): string {
  const names = values.filter((value) => value !== undefined).map((value) => JSON.stringify(value));
  return `must be ${new Intl.ListFormat('en-GB', { type: 'disjunction' }).format(names)}`;
}
