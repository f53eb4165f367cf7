/** What all OCI routes share: the header that names the protocol, and the shape of errors. */
import { applyDecorators, Catch, Controller, UseFilters } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import type { NextFunction, Request, Response } from 'express';
import { z } from 'zod';
import { ErrorsShapedAs } from '../../platform/http/contract.js';
import type { Problem } from '../../platform/http/fields.js';
import { ProblemFilter, refuseWith } from '../../platform/http/problems.js';
import { routeOf } from '../../platform/http/routes.js';
import { askForToken } from '../basic-credential.js';

const API_VERSION = { 'Docker-Distribution-API-Version': 'registry/2.0' };

const OciErrors = z
  .object({ errors: z.array(z.object({ code: z.string(), message: z.string(), detail: z.string() })) })
  .meta({ id: 'OciErrors' });

function codeOf({ status }: Problem, request: Request): string {
  if (status === 401) return 'UNAUTHORIZED';
  if (status === 400 || status === 405) return 'UNSUPPORTED';
  if (status === 429) return 'TOOMANYREQUESTS';
  if (status >= 500) return 'UNKNOWN';
  if (status !== 404) return 'DENIED';
  // The guard sets `access` once it has found the installable.
  if (!('access' in request)) return 'NAME_UNKNOWN';
  return routeOf(request).includes('/blobs/') ? 'BLOB_UNKNOWN' : 'MANIFEST_UNKNOWN';
}

@Catch()
export class OciErrorFilter extends ProblemFilter {
  protected override send(problem: Problem, response: Response): void {
    askForToken(problem, response);
    const errors = [{ code: codeOf(problem, response.req), message: problem.detail, detail: problem.advice }];
    response
      .set(API_VERSION)
      .type('json')
      .json({ errors } satisfies z.infer<typeof OciErrors>);
  }
}

refuseWith(new OciErrorFilter(), /^\/v2(\/|$)/i);

export function OciRoutes(paths: string | string[]): ClassDecorator {
  return applyDecorators(
    Controller(paths),
    ApiTags('OCI'),
    ErrorsShapedAs(OciErrors, 'An error in the shape of OCI'),
    UseFilters(OciErrorFilter),
  );
}

export function greetClient(_request: Request, response: Response, next: NextFunction): void {
  response.set(API_VERSION);
  next();
}
