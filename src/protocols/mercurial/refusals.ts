/** The two ways to make hg tell its user what went wrong. */
import { Catch } from '@nestjs/common';
import type { Request, Response } from 'express';
import type { Problem } from '../../platform/http/fields.js';
import { ProblemFilter, refuseWith } from '../../platform/http/problems.js';
import { askForToken, setReasonPhrase } from '../basic-credential.js';
import { printable } from './commands.js';

/** hg shows a body only if the status is 200. */
export function sendRefusal(response: Response, ...lines: string[]): void {
  response.status(200).set({ 'Content-Type': 'application/hg-error', 'Cache-Control': 'no-store' });
  response.end(lines.map((line) => `${printable(line)}\n`).join(''));
}

/** Of any other status, it shows the reason phrase. */
@Catch()
export class MercurialProblemFilter extends ProblemFilter {
  protected override send(problem: Problem, response: Response): void {
    setReasonPhrase(response, problem.detail);
    // hg crashes on a challenge other than Basic or Digest.
    response.removeHeader('WWW-Authenticate');
    if (askForToken(problem, response) && problem.code === 'invalid-credential' && isHg(response.req)) {
      // Of a 401, hg says only "authorization failed", and its user would not learn that the token has expired.
      setReasonPhrase(response.status(403), `authorization failed: ${response.statusMessage}`);
    }
    super.send(problem, response);
  }
}

function isHg(request: Request): boolean {
  return request.get('User-Agent')?.startsWith('mercurial/') ?? false;
}

refuseWith(new MercurialProblemFilter(), /^\/repos\/[^/]+\/[^/]+\/?$/i);
