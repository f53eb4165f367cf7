import { ShedError } from '../../formats/errors/shed-error.js';

/** Runs the check of one field of a request, and names that field in its refusal. */
export function atField<Result>(path: string, check: () => Result): Result {
  try {
    return check();
  } catch (error) {
    if (!(error instanceof ShedError)) throw error;
    throw new ShedError(error.code, error.message, [{ code: error.code, path, message: error.message }], error.advice);
  }
}
