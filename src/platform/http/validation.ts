import type { z } from 'zod';
import { describeIssue } from '../../formats/errors/describe-issue.js';
import { type Fault, ShedError } from '../../formats/errors/shed-error.js';

// PostgreSQL can store neither a NUL nor half of a surrogate pair.
const UNSTORABLE = /[\0\p{Cs}]/u;
// Input is bounded before it is checked, because a fault costs far more memory than the two bytes that can cause it.
const MAX_VALUES = 25_000;
const MAX_DEPTH = 64;
const MAX_FAULTS = 100;
const MAX_QUOTED = 60;

/** Checks input from a request against its schema, and reports every bad field at once. */
export function validate<Schema extends z.ZodType>(schema: Schema, input: unknown): z.output<Schema> {
  refuseOversized(input);
  const result = schema.safeParse(input, { error: describeIssue });
  const faults = result.success
    ? unstorableText(result.data, [])
    : result.error.issues.map(({ path, message }) => fault(path, `${quotedItem(input, path)}${message}`));
  if (result.success && faults.length === 0) return result.data;
  throw ShedError.of(faults.slice(0, MAX_FAULTS));
}

export function refuseOversized(input: unknown): void {
  let values = 0;
  const visit = (value: unknown, depth: number): void => {
    if (++values > MAX_VALUES || depth > MAX_DEPTH) {
      const limits = `${MAX_VALUES} values, nested ${MAX_DEPTH} deep`;
      throw new ShedError('request-too-large', `A request can hold at most ${limits}.`);
    }
    if (typeof value === 'object' && value !== null) for (const item of Object.values(value)) visit(item, depth + 1);
  };
  visit(input, 0);
}

/** People know an item of a list by its text, not by its number. No other value is quoted, since it may be a secret. */
function quotedItem(input: unknown, path: PropertyKey[]): string {
  if (!path.some((key) => typeof key === 'number')) return '';
  const item = path.reduce((value, key) => (value as Record<PropertyKey, unknown> | null | undefined)?.[key], input);
  if (typeof item !== 'string' || item.trim() === '') return '';
  return `${JSON.stringify(item.length > MAX_QUOTED ? `${item.slice(0, MAX_QUOTED)}…` : item)} `;
}

function unstorableText(value: unknown, path: PropertyKey[]): Fault[] {
  if (typeof value === 'string')
    return UNSTORABLE.test(value) ? [fault(path, 'holds a NUL or a broken character')] : [];
  if (typeof value !== 'object' || value === null) return [];
  return Object.entries(value).flatMap(([key, item]) => [
    ...unstorableText(key, path),
    ...unstorableText(item, [...path, key]),
  ]);
}

function fault(path: PropertyKey[], message: string): Fault {
  return { code: 'invalid-request', message: `${message}.`, ...(path.length > 0 && { path: path.join('.') }) };
}
