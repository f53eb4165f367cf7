/** A report counts downloads over a span of whole days in UTC, which it splits into days, months or years. */
import { ShedError } from '../../formats/errors/shed-error.js';
import type { Span, SpanQuery } from './downloads.schemas.js';

const DAY_MS = 86_400_000;
const DAYS_IN = { day: 1, month: 30.4, year: 365.2 };
const MAX_PERIODS = 10_000;
/** Unless it is asked for, the length of a period is the shortest that gives at most this many. */
const USUAL_PERIODS = 100;

export function spanOf({ from: start, to = dayOf(new Date()), by: asked }: SpanQuery): Span {
  const from = start ?? yearUpTo(to);
  if (from > to) throw refusal('from', `must not be after the last day, ${to}.`);
  const days = (Date.parse(to) - Date.parse(from)) / DAY_MS + 1;
  const by = asked ?? (['day', 'month'] as const).find((each) => days / DAYS_IN[each] <= USUAL_PERIODS) ?? 'year';
  if (days / DAYS_IN[by] > MAX_PERIODS) {
    throw refusal('by', `gives more than ${MAX_PERIODS} periods. Choose a longer one, or fewer dates.`);
  }
  return { from, to, by };
}

/** Returns the first day of the year that ends with `last`. */
function yearUpTo(last: string): string {
  const first = new Date(Date.parse(last) + DAY_MS);
  first.setUTCFullYear(first.getUTCFullYear() - 1);
  return dayOf(first);
}

function dayOf(time: Date): string {
  return time.toISOString().slice(0, 10);
}

function refusal(path: keyof Span, message: string): ShedError {
  return ShedError.of([{ code: 'invalid-request', path, message }]);
}
