/**
 * Galaxy, hg and OCI clients send a credential only as HTTP Basic, so their protocols take a token as the password.
 * The user name means nothing, and an account's password is no token. The guard accepts it only for reading.
 */
import type { NextFunction, Request, Response } from 'express';
import type { Problem } from '../platform/http/fields.js';
import { offerReadSecret } from '../registry/auth/access.guard.js';

/** The guard has looked for a password in these requests, so sending one could help. */
const couldSignIn = new WeakSet<Request>();

/**
 * All protocols but OCI use this middleware only on a closed shed. On an open one, the password may be meant for a
 * proxy in front of it.
 */
export function takeTokenAsPassword(request: Request, _response: Response, next: NextFunction): void {
  offerReadSecret(request, () => {
    couldSignIn.add(request);
    const encoded = /^Basic +(\S+)$/i.exec(request.get('Authorization') ?? '')?.[1] ?? '';
    return /:(.*)/s.exec(Buffer.from(encoded, 'base64').toString())?.[1]?.trim();
  });
  next();
}

/** Asks for a token as the password, if that could mend the refusal. Returns whether it asked. */
export function askForToken({ status, detail }: Problem, response: Response): boolean {
  if (status !== 401 || !couldSignIn.has(response.req) || isBrowser(response.req)) return false;
  response.set('WWW-Authenticate', 'Basic realm="Galaxy Shed"');
  // The reason phrase is all that Galaxy logs of a refusal.
  setReasonPhrase(response, `${detail} This shed takes an API token as the password.`);
  return true;
}

export function setReasonPhrase(response: Response, text: string): void {
  response.statusMessage = text.replace(/[^ -~]/g, '?').slice(0, 200);
}

/** A browser would prompt for the password, keep it, and from then on send it for any site that links here. */
function isBrowser(request: Request): boolean {
  return request.get('Sec-Fetch-Site') !== undefined || /^Mozilla\//.test(request.get('User-Agent') ?? '');
}
