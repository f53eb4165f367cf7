import type { z } from 'zod';
import { type Fault, ShedError } from '../errors/shed-error.js';

// PostgreSQL can store neither.
const UNSTORABLE = /[\0\p{Cs}]/u;

/** Checks input from a request against its schema, and reports every bad field at once. */
export function validate<Schema extends z.ZodType>(schema: Schema, input: unknown): z.output<Schema> {
  const result = schema.safeParse(input, { error: describeIssue });
  const faults = result.success
    ? unstorableText(result.data, [])
    : result.error.issues.map((issue) => fault(issue.path, issue.message));
  if (result.success && faults.length === 0) return result.data;
  throw ShedError.of(faults);
}

function describeIssue(issue: z.core.$ZodRawIssue): string | undefined {
  if (issue.input === undefined) return 'is required';
  return issue.code === 'unrecognized_keys' ? `There is no field "${issue.keys.join('", "')}"` : undefined;
}

function unstorableText(value: unknown, path: PropertyKey[]): Fault[] {
  if (typeof value === 'string')
    return UNSTORABLE.test(value) ? [fault(path, 'holds a NUL or a broken character')] : [];
  if (typeof value !== 'object' || value === null) return [];
  return Object.entries(value).flatMap(([key, item]) => unstorableText(item, [...path, key]));
}

function fault(path: PropertyKey[], message: string): Fault {
  return { code: 'invalid-request', message: `${message}.`, ...(path.length > 0 && { path: path.join('.') }) };
}
