import { adviceForPage } from './advice';
import type { Finding, Problem } from './types';

/** A failure in words for the user. */
export class ApiError extends Error {
  constructor(
    readonly code: string,
    detail: string,
    readonly advice = '',
    readonly findings: Finding[] = [],
  ) {
    super(detail);
  }
}

export function unreachable(): ApiError {
  return new ApiError('unreachable', 'The shed cannot be reached.', 'Check your connection, and try again.');
}

/** A proxy's error page is no problem document. */
export async function errorOf(response: Response): Promise<ApiError> {
  const problem = (await response.json().catch(() => null)) as Partial<Problem> | null;
  const { code, detail, advice = '', errors = [] } = problem ?? {};
  if (!code || !detail) {
    return new ApiError('unexpected-reply', `The shed answered with status ${response.status}.`, 'Try again shortly.');
  }
  // The faults of fields say what to do themselves, and their summary is in the API's words.
  return code === 'invalid-request' && sumsUp(detail, errors)
    ? new ApiError(code, summaryOf(errors), '', errors)
    : new ApiError(code, detail, adviceForPage(advice), errors);
}

/** A page's own objection to what was typed, which is shown at the field that has this `name`. */
export function faultAt(name: string, message: string): ApiError {
  return new ApiError('invalid-request', message, '', [{ code: 'invalid-request', path: name, message }]);
}

/** Returns what is left to say of an error once the faults in `shown` have been shown elsewhere. */
export function remainderOf(error: ApiError, shown: Finding[]): ApiError | undefined {
  if (shown.length === 0) return error;
  const { code, message, advice, findings } = error;
  const left = findings.filter((fault) => !shown.includes(fault));
  if (!sumsUp(message, findings)) return new ApiError(code, message, advice, left);
  return left.length > 0 ? new ApiError(code, summaryOf(left), advice, left) : undefined;
}

/** Words a fault for the field `name`, or else for a notice. It never shows a path such as `topics.0`. */
export function describeFault({ code, path = '', line, message }: Finding, name = ''): string {
  if (!name && path && code !== 'invalid-request') return `${line ? `${path}:${line}` : path}: ${message}`;
  const steps = path.slice(name.length).split('.').filter(Boolean);
  // A message that quotes its item needs no number to find it by.
  const position = message.startsWith('"') ? steps.findIndex((step) => /^\d+$/.test(step)) : -1;
  const place = (position < 0 ? steps : steps.slice(0, position))
    .map((step) => (/^\d+$/.test(step) ? `item ${Number(step) + 1}` : step.replace(/[A-Z]/g, ' $&').toLowerCase()))
    .join(', ');
  const text = place ? `${place}: ${message}` : message;
  // A whole sentence may start with a name, which keeps its case.
  const isPhrase = place || /^(must|cannot|can|is|has|holds|needs|may|should|does) /.test(message);
  return isPhrase ? text.charAt(0).toUpperCase() + text.slice(1) : text;
}

function sumsUp(detail: string, [first]: Finding[]): boolean {
  return first !== undefined && detail.toLowerCase().includes(first.message.toLowerCase());
}

function summaryOf(faults: Finding[]): string {
  return faults.map((fault) => describeFault(fault)).join('\n');
}

export function asApiError(error: unknown): ApiError {
  if (error instanceof ApiError) return error;
  return new ApiError('unexpected-error', error instanceof Error ? error.message : String(error));
}
