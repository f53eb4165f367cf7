/** These filters give a browser whose sign-in has failed a page. Any other client gets the problem. */
import { Catch, Injectable } from '@nestjs/common';
import type { Response } from 'express';
import { escapeXml } from '../../formats/xml/escape.js';
import { Settings } from '../../platform/config/settings.js';
import type { Problem } from '../../platform/http/fields.js';
import { ProblemFilter } from '../../platform/http/problems.js';
import type { PendingView } from './providers.schemas.js';

@Catch()
@Injectable()
export class BrowserFilter extends ProblemFilter {
  constructor(private readonly settings: Settings) {
    super();
  }

  protected override send(problem: Problem, response: Response): void {
    if (!isBrowser(response)) super.send(problem, response);
    else response.redirect(`${this.settings.url}/sign-in#${failureFragment(problem)}`);
  }
}

/** The site would be refused too, so this page stands alone. The trip is untouched, and a reload goes on with it. */
export class RateLimitPage extends ProblemFilter {
  protected override send(problem: Problem, response: Response): void {
    if (!isBrowser(response)) {
      super.send(problem, response);
      return;
    }
    const head = '<meta name="viewport" content="width=device-width"><meta name="color-scheme" content="light dark">';
    const body = `<h1>The sign-in has to wait</h1><p>${escapeXml(problem.detail)} Then reload this page.</p>`;
    response.type('html').send(`<!doctype html><html lang="en">${head}<title>Galaxy Shed</title><main>${body}</main>`);
  }
}

export function isBrowser({ req }: Response): boolean {
  return req.accepts('json', 'html') === 'html';
}

export function failureFragment({ code, detail, advice }: Problem, pending?: PendingView): string {
  return new URLSearchParams({
    error: code,
    detail,
    advice,
    ...(pending && { pending: JSON.stringify(pending) }),
  }).toString();
}
