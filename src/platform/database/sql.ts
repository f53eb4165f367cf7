/** These helpers keep what users typed out of the text of a query. */
import { type FindOperator, Like } from 'typeorm';

/** Bindings collects the values of a query whose text is put together from parts. */
export class Bindings {
  readonly values: unknown[] = [];

  /** Returns the placeholder that stands for `value`. */
  readonly bind = (value: unknown, type = 'text'): string => `$${this.values.push(value)}::${type}`;
}

/** Returns a LIKE pattern for lower-case text that holds `part`, whose own `%` and `_` mean themselves. */
export function likePattern(part: string): string {
  return `%${part.toLowerCase().replace(/[\\%_]/g, '\\$&')}%`;
}

export function containing(part = ''): FindOperator<string> {
  return Like(likePattern(part));
}
