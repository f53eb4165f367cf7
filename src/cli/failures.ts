import { type ErrorCode, ERRORS } from '../formats/errors/catalogue.js';
import { describeFinding, type Finding, messageOf, ShedError, summaryOf } from '../formats/errors/shed-error.js';
import type { Output } from './output.js';

/** A failure is the part of an API problem that local errors have too. */
export interface Failure {
  code: string;
  detail: string;
  advice: string;
  errors: readonly Finding<string>[];
}

/** A shed reported this error, or the errors that it sums up. A newer shed may use codes that the catalogue lacks. */
export class RemoteError extends Error {
  constructor(
    readonly failure: Failure,
    /** With `listsAll`, the faults are the command's result, and are printed however many there are. */
    readonly manner: { listsAll?: boolean } = {},
  ) {
    super(failure.detail);
  }
}

export function failureOf(error: unknown): Failure {
  if (error instanceof RemoteError) return error.failure;
  if (error instanceof ShedError) {
    return { code: error.code, detail: error.message, advice: error.advice, errors: error.faults };
  }
  if (error instanceof Error && 'syscall' in error) {
    return { code: 'file-error', detail: `${error.message}.`, advice: ERRORS['file-error'].advice, errors: [] };
  }
  const advice = 'This is a bug in the shed command. SHED_DEBUG=1 shows where.';
  if (process.env.SHED_DEBUG) console.error(error);
  return { code: 'internal-error', detail: `${messageOf(error)}.`, advice, errors: [] };
}

export function failureFor({ code, message }: Finding<string>): Failure {
  const advice = (ERRORS as Partial<Record<string, { advice: string }>>)[code]?.advice ?? '';
  return { code, detail: message, advice, errors: [] };
}

/** Moves faults out of a repository_dependencies.xml that was written for the user, to where the user named the members. */
export function withMembersAt(place: Pick<Finding, 'path' | 'line'>, failed: Failure): Failure {
  const isGenerated = ({ path }: Finding<string>): boolean => path === 'repository_dependencies.xml';
  if (!failed.errors.some(isGenerated)) return failed;
  const errors = failed.errors.map((each) =>
    isGenerated(each) ? { code: each.code, message: each.message, ...place } : each,
  );
  return { ...failed, errors, detail: summaryOf(errors) };
}

/** Returns a failure as a result, so that the rest of the work can go on. A full disk or a bug is still thrown. */
export async function orFailure<Result>(work: Promise<Result>): Promise<Result | { failure: Failure }> {
  try {
    return await work;
  } catch (error) {
    if (error instanceof ShedError || error instanceof RemoteError) return { failure: failureOf(error) };
    throw error;
  }
}

export function hasCode(error: unknown, ...codes: ErrorCode[]): boolean {
  return (
    (error instanceof RemoteError || error instanceof ShedError) && codes.some((code) => code === failureOf(error).code)
  );
}

/** Awaits a request, and returns undefined if it fails with one of `codes`. */
export async function unless<Result>(
  codes: ErrorCode | ErrorCode[],
  request: Promise<Result>,
): Promise<Result | undefined> {
  try {
    return await request;
  } catch (error) {
    if (hasCode(error, ...[codes].flat())) return undefined;
    throw error;
  }
}

const MAX_LISTED_FAULTS = 20;

/** Prints a failure as one line, followed by its faults if there are several. */
export function report(output: Output, { code, detail, advice, errors }: Failure, subject?: string): void {
  const listed = errors.length > 1 ? errors.slice(0, MAX_LISTED_FAULTS) : [];
  const summary = listed.length > 0 ? `There are ${errors.length} faults.` : detail;
  output.note(`error: ${subject === undefined ? '' : `${subject}: `}${summary} ${advice} [${code}]`);
  for (const fault of listed) output.note(`  ${describeFinding(fault)}`);
  if (errors.length > MAX_LISTED_FAULTS) output.note('  ... and more, which --json lists.');
}

export function reportError(output: Output, error: unknown): void {
  const failure = failureOf(error);
  const listsAll = error instanceof RemoteError && error.manner.listsAll === true && failure.errors.length > 1;
  for (const fault of listsAll ? failure.errors : []) output.note(`failed: ${describeFinding(fault)} [${fault.code}]`);
  report(output, listsAll ? { ...failure, errors: [] } : failure);
}
