/** Bags of JSON fields are stored without the empty ones, so that a field that is added later is simply absent. */

import { isDeepStrictEqual } from 'node:util';

export function isBlank(value: unknown): boolean {
  return value === undefined || value === null || value === '' || (Array.isArray(value) && value.length === 0);
}

export function withoutBlanks<Fields extends object>(fields: Fields): Partial<Fields> {
  return Object.fromEntries(Object.entries(fields).filter(([, value]) => !isBlank(value))) as Partial<Fields>;
}

export function withoutUndefined<Fields extends object>(fields: Fields): Partial<Fields> {
  return Object.fromEntries(Object.entries(fields).filter(([, value]) => value !== undefined)) as Partial<Fields>;
}

/** Applies a change to the fields. A field that the change leaves undefined stays as it is. */
export function withChange<Fields extends object>(fields: Fields, change: object): Partial<Fields> {
  return withoutBlanks<Fields>({ ...fields, ...withoutUndefined(change) });
}

/** Names the fields of `wanted` that differ in `current`. Values are compared as they would be stored in JSON. */
export function differingFields(current: object, wanted: object): string[] {
  const stored = (value: unknown): unknown => JSON.parse(JSON.stringify(value ?? null));
  return Object.entries(wanted).flatMap(([field, value]) =>
    isDeepStrictEqual(stored(Reflect.get(current, field)), stored(value)) ? [] : field,
  );
}
