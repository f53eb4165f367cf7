/** What all TRS routes share: their two prefixes, and the shape of their errors. */
import { applyDecorators, Catch, Controller, UseFilters } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import type { Response } from 'express';
import { ErrorsShapedAs } from '../../platform/http/contract.js';
import type { Problem } from '../../platform/http/fields.js';
import { ProblemFilter } from '../../platform/http/problems.js';
import { TRS_PATH } from '../addresses.js';
import { TrsError } from './trs.schemas.js';

@Catch()
class TrsErrorFilter extends ProblemFilter {
  protected override send({ status, detail }: Problem, response: Response): void {
    response.type('json').json({ code: status, message: detail });
  }
}

/** The second prefix is the Tool Shed's. */
export function TrsRoutes(path = ''): ClassDecorator {
  return applyDecorators(
    Controller([`${TRS_PATH}/${path}`, `api/${TRS_PATH}/${path}`]),
    ApiTags('GA4GH TRS'),
    ErrorsShapedAs(TrsError, 'An error in the shape of TRS'),
    UseFilters(TrsErrorFilter),
  );
}
