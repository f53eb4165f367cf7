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
  if (problem?.code && problem.detail)
    return new ApiError(problem.code, problem.detail, problem.advice, problem.errors);
  return new ApiError('unexpected-reply', `The shed answered with status ${response.status}.`, 'Try again shortly.');
}

export function asApiError(error: unknown): ApiError {
  if (error instanceof ApiError) return error;
  return new ApiError('unexpected-error', error instanceof Error ? error.message : String(error));
}
