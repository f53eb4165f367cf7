import { z } from 'zod';

/** YAML is read with every scalar as text, so its ways to say "nothing" arrive as text too. */
export function isNothing(value: unknown): boolean {
  return value === null || value === undefined || (typeof value === 'string' && /^(null|~|)$/i.test(value.trim()));
}

export function optional<Schema extends z.ZodType>(schema: Schema): z.ZodType<z.output<Schema> | undefined> {
  return z.preprocess((value) => (isNothing(value) ? undefined : value), schema.optional()).optional();
}
