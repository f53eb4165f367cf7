import { type ArgumentsHost, Catch, type ExceptionFilter, HttpException, Logger } from '@nestjs/common';
import type { NextFunction, Request, Response } from 'express';
import { ERRORS } from '../../formats/errors/catalogue.js';
import { messageOf, ShedError, TryLater } from '../../formats/errors/shed-error.js';
import { storageFailureOf } from '../storage-failure.js';
import type { Problem } from './fields.js';

export class RateLimited extends TryLater {
  constructor(what: string, waitMs: number) {
    super('rate-limited', `Too many ${what}.`, Math.max(1, Math.ceil(waitMs / 1000)));
  }
}

/** Returns what a client is told of a failure. One that is not the client's doing is logged, and not explained. */
export function problemOf(error: unknown, request: Request): Problem {
  return asProblem(classify(error, request));
}

export function asProblem({ code, message, advice, faults }: ShedError): Problem {
  const { title, status } = ERRORS[code];
  const type = `urn:galaxy-shed:problem:${code}`;
  return { type, title, status: status ?? 500, code, detail: message, advice, errors: [...faults] };
}

function classify(error: unknown, request: Request): ShedError {
  if (error instanceof ShedError) {
    if (error.code === 'unavailable' || error.code === 'damaged-file') log(error, request);
    return error;
  }
  const status = error instanceof HttpException ? error.getStatus() : (error as { status?: unknown } | null)?.status;
  if (status === 404) return new ShedError('not-found', `There is no route ${request.method} ${request.path}.`);
  if (status === 413) return new ShedError('request-too-large', 'The body of the request is too large.');
  if (typeof status === 'number' && status >= 400 && status < 500) {
    return new ShedError('invalid-request', `The request cannot be read: ${messageOf(error)}.`);
  }
  log(error, request);
  return storageFailureOf(error) ?? new ShedError('internal-error', 'An unexpected error occurred.');
}

function log(error: unknown, request: Request): void {
  const stack = error instanceof Error ? error.stack : undefined;
  Logger.error({ msg: messageOf(error), requestId: request.res?.get('X-Request-Id'), path: request.path, stack });
}

@Catch()
export class ProblemFilter implements ExceptionFilter {
  catch(error: unknown, host: ArgumentsHost): void {
    this.report(error, host.switchToHttp().getResponse<Response>());
  }

  /** Refuses all methods but GET and HEAD, as middleware for a protocol that can only be read. */
  readonly refuseWrites = ({ method }: Request, response: Response, next: NextFunction): void => {
    if (method === 'GET' || method === 'HEAD') next();
    else {
      const refusal = new ShedError(
        'method-not-allowed',
        `${method} is not allowed: this registry is for pulling only.`,
      );
      this.report(refusal, response.set('Allow', 'GET, HEAD'));
    }
  };

  /** Answers with a failure in this filter's shape. */
  report(error: unknown, response: Response): void {
    const problem = problemOf(error, response.req);
    if (response.headersSent) {
      response.destroy();
      return;
    }
    // A route may have set caching headers before it failed.
    response.set('Cache-Control', 'no-store').removeHeader('ETag');
    response.removeHeader('Content-Disposition');
    if (error instanceof TryLater) response.set('Retry-After', String(error.retryAfterSeconds));
    if (problem.status === 401) response.set('WWW-Authenticate', 'Bearer');
    this.send(problem, response.status(problem.status));
  }

  /** Sends the problem. A protocol with its own error format overrides this method. */
  protected send(problem: Problem, response: Response): void {
    response.type('application/problem+json').json(problem);
  }
}

const protocolFilters = new Map<RegExp, ProblemFilter>();

/** Names the paths of a protocol, so that it has its own shape for a refusal that comes before any route is chosen. */
export function refuseWith(filter: ProblemFilter, paths: RegExp): void {
  protocolFilters.set(paths, filter);
}

/** Reports a failure of earlier middleware in the shape of the protocol that the path belongs to. */
export function reportByPath(error: unknown, request: Request, response: Response, next: NextFunction): void {
  const [, filter] = [...protocolFilters].find(([paths]) => paths.test(request.path)) ?? [];
  if (filter) filter.report(error, response);
  else next(error);
}
