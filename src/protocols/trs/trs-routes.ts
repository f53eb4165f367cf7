/** What all TRS routes share: their two prefixes, and the shape of their errors. */
import { applyDecorators, Catch, Controller, UseFilters } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import type { Response } from 'express';
import { ErrorsShapedAs } from '../../platform/http/contract.js';
import type { Problem } from '../../platform/http/fields.js';
import { ProblemFilter, refuseWith } from '../../platform/http/problems.js';
import { TRS_PATH } from '../addresses.js';
import { askForToken } from '../basic-credential.js';
import { TrsError } from './trs.schemas.js';

/** The second is the Tool Shed's. */
export const PREFIXES = [TRS_PATH, `api/${TRS_PATH}`];

@Catch()
export class TrsErrorFilter extends ProblemFilter {
  protected override send(problem: Problem, response: Response): void {
    askForToken(problem, response);
    response.type('json').json({ code: problem.status, message: problem.detail });
  }
}

refuseWith(new TrsErrorFilter(), new RegExp(`^/(${PREFIXES.join('|')})(/|$)`, 'i'));

export function TrsRoutes(path = ''): ClassDecorator {
  return applyDecorators(
    Controller(PREFIXES.map((prefix) => `${prefix}/${path}`)),
    ApiTags('GA4GH TRS'),
    ErrorsShapedAs(TrsError, 'An error in the shape of TRS'),
    UseFilters(TrsErrorFilter),
  );
}
