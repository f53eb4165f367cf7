/** All routes of the Tool Shed API share their tag in OpenAPI, and the shape of their errors. */
import { applyDecorators, Catch, Controller, Header, UseFilters, UseGuards } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import type { NextFunction, Request, Response } from 'express';
import { z } from 'zod';
import { describeFinding } from '../../formats/errors/shed-error.js';
import { Does, ErrorsShapedAs } from '../../platform/http/contract.js';
import { Problem } from '../../platform/http/fields.js';
import { ProblemFilter, refuseWith } from '../../platform/http/problems.js';
import { askForToken } from '../basic-credential.js';
import { RepositoryGuard } from './find-repository.js';

const ToolShedError = Problem.pick({ code: true, advice: true, errors: true })
  .extend({ err_msg: z.string(), err_code: z.int() })
  .meta({ id: 'ToolShedError' });

/** An error gets Galaxy's number where there is one, and otherwise its status followed by 000. */
const ERROR_NUMBERS: Partial<Record<string, number>> = {
  'invalid-request': 400008,
  'no-changes': 400005,
  'invalid-credential': 401001,
  'wrong-password': 401001,
  'code-required': 401001,
  forbidden: 403002,
  'insufficient-scope': 403002,
  'not-found': 404001,
  'name-taken': 409001,
  'internal-error': 500001,
};

@Catch()
class ToolShedErrorFilter extends ProblemFilter {
  protected override send(problem: Problem, response: Response): void {
    askForToken(problem, response);
    const { status, code, detail, advice, errors } = problem;
    // Clients show only this text, so it names every fault.
    const message = errors.length > 1 ? errors.map(describeFinding).join(' ') : detail;
    const error = { err_msg: message, err_code: ERROR_NUMBERS[code] ?? status * 1000, code, advice, errors };
    response.type('json').json(error satisfies z.infer<typeof ToolShedError>);
  }
}

refuseWith(new ToolShedErrorFilter(), /^\/(api\/(?!v1(\/|$)|ga4gh\/)|repository\/.|repos\/[^/]+\/[^/]+\/archive\/)/i);

export function ToolShedRoutes(prefix = ''): ClassDecorator {
  return applyDecorators(
    Controller(prefix),
    ApiTags('Tool Shed'),
    ErrorsShapedAs(ToolShedError, "An error in the Tool Shed's shape"),
    UseFilters(ToolShedErrorFilter),
    UseGuards(RepositoryGuard),
  );
}

/** Marks a route that returns plain text. Galaxy does not trim the text. */
export function AnswersText(summary: string): MethodDecorator {
  return applyDecorators(Does(summary, 'text/plain'), Header('Content-Type', 'text/plain; charset=utf-8'));
}

/** Takes the API key from `?key=`, where older clients send it. */
export function keyFromQuery(request: Request, _response: Response, next: NextFunction): void {
  if (typeof request.query.key === 'string') request.headers['x-api-key'] ??= request.query.key;
  next();
}
