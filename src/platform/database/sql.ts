/** These helpers keep what users typed out of the text of a query. */
import { type FindOperator, Like } from 'typeorm';

/** Bindings collects the values of a query whose text is put together from parts. */
export class Bindings {
  readonly values: unknown[] = [];

  /** Returns the placeholder that stands for `value`. */
  readonly bind = (value: unknown, type = 'text'): string => `$${this.values.push(value)}::${type}`;
}

/**
 * Returns SQL for a parameter whose value the planner cannot see. For a short list or a limit that it sees, PostgreSQL
 * plans a prepared statement anew each time, which takes several times as long as running it.
 */
export function unseen(parameter: string, type: 'int' | 'int[]'): string {
  return `(SELECT ${parameter}::${type})::${type}`;
}

/** Returns a LIKE pattern for lower-case text that holds `part`, whose own `%` and `_` mean themselves. */
export function likePattern(part: string): string {
  return `%${part.toLowerCase().replace(/[\\%_]/g, '\\$&')}%`;
}

export function containing(part = ''): FindOperator<string> {
  return Like(likePattern(part));
}
