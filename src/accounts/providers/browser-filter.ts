import { Catch, Injectable } from '@nestjs/common';
import type { Response } from 'express';
import { Settings } from '../../platform/config/settings.js';
import type { Problem } from '../../platform/http/fields.js';
import { ProblemFilter } from '../../platform/http/problems.js';

/** Sends a browser whose sign-in has failed to the site's sign-in page. Any other client gets the problem. */
@Catch()
@Injectable()
export class BrowserFilter extends ProblemFilter {
  constructor(private readonly settings: Settings) {
    super();
  }

  protected override send(problem: Problem, response: Response): void {
    if (response.req.accepts('json', 'html') !== 'html') super.send(problem, response);
    else response.redirect(`${this.settings.url}/sign-in#${failureFragment(problem)}`);
  }
}

export function failureFragment({ code, detail, advice }: Problem): string {
  return new URLSearchParams({ error: code, detail, advice }).toString();
}
