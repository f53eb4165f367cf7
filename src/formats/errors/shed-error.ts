import { type ErrorCode, ERRORS, type WarningCode } from './catalogue.js';

/** A finding is one thing that is wrong or odd, and its place: a file and line, or a field of the request. */
export interface Finding<Code extends string = ErrorCode | WarningCode> {
  code: Code;
  message: string;
  path?: string;
  line?: number;
}

export type Fault = Finding<ErrorCode>;
export type Warning = Finding<WarningCode>;

/** Only a ShedError reaches users as it is. Anything else is a bug, and is reported as `internal-error`. */
export class ShedError extends Error {
  constructor(
    readonly code: ErrorCode,
    detail: string,
    readonly faults: readonly Fault[] = [],
    /** The advice replaces the catalogue's, where that would not work for this cause. */
    readonly advice: string = ERRORS[code].advice,
  ) {
    super(detail);
  }

  /** Reports all faults at once, under their common code or else as `invalid-content`. */
  static of(faults: readonly Fault[], advice?: string): ShedError {
    const code = faults.every((fault) => fault.code === faults[0]?.code) ? faults[0]?.code : undefined;
    return new ShedError(code ?? 'invalid-content', summaryOf(faults), faults, advice);
  }

  /** Refuses one field of the request. A form shows the message at that field. */
  static at(path: string, code: ErrorCode, message: string, advice?: string): ShedError {
    return new ShedError(code, message, [{ code, message, path }], advice);
  }
}

/** This refusal will pass, and its message ends by saying when. Over HTTP, its seconds are also sent as Retry-After. */
export class TryLater extends ShedError {
  constructor(
    code: ErrorCode,
    detail: string,
    readonly retryAfterSeconds: number,
    advice?: string,
  ) {
    super(code, `${detail} Try again in ${durationOf(retryAfterSeconds)}.`, [], advice);
  }
}

function durationOf(seconds: number): string {
  if (seconds < 120) return `${seconds} s`;
  return seconds < 7200 ? `${Math.ceil(seconds / 60)} minutes` : `${Math.ceil(seconds / 3600)} hours`;
}

/** Awaits a check of one field of the request. A refusal that has no place of its own is given that field. */
export async function atField<Result>(path: string, check: Promise<Result>): Promise<Result> {
  try {
    return await check;
  } catch (error) {
    if (!(error instanceof ShedError) || error instanceof TryLater || error.faults.length > 0) throw error;
    throw ShedError.at(path, error.code, error.message, error.advice);
  }
}

export function summaryOf(faults: readonly Finding<string>[]): string {
  const shown = faults.slice(0, 3).map(describeFinding).join(' ');
  return faults.length > 3 ? `${shown} (${faults.length - 3} more)` : shown;
}

export function describeFinding({ path, line, message }: Finding<string>): string {
  if (path === undefined) return message;
  return `${path}${line === undefined ? '' : `:${line}`}: ${message}`;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Returns the `code` of a system or PostgreSQL error, such as ENOENT or 23505. */
export function systemCodeOf(error: unknown): string | undefined {
  return typeof error === 'object' && error !== null && 'code' in error ? String(error.code) : undefined;
}
