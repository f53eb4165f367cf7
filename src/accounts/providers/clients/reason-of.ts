import { ClientError, ResponseBodyError, WWWAuthenticateChallengeError } from 'openid-client';
import { ZodError } from 'zod';
import { messageOf } from '../../../formats/errors/shed-error.js';

/** Says why a client failed. It takes only messages and codes, because the rest of an error may hold tokens. */
export function reasonOf(error: unknown): string {
  if (error instanceof ResponseBodyError) return `it answers with ${error.error}`;
  if (error instanceof WWWAuthenticateChallengeError) {
    return `it answers with ${error.cause[0]?.parameters.error ?? `status ${error.status}`}`;
  }
  if (error instanceof ZodError) return 'its reply has an unexpected form';
  // The library wraps the error that names the cause in a general one.
  const cause = error instanceof ClientError ? error.cause : undefined;
  if (cause instanceof Response) return `it answers with status ${cause.status}, and not as OpenID Connect prescribes`;
  return messageOf(cause instanceof Error ? cause : error).replace(/\.$/, '');
}
