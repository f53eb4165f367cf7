import { applyDecorators, createParamDecorator, type ExecutionContext, SetMetadata } from '@nestjs/common';
import { ApiExtension, ApiSecurity } from '@nestjs/swagger';
import type { Request } from 'express';
import type { Caller } from './caller.js';
import { type Guarded, needsCredential, type Rule } from './policy.js';

export const ACCESS_RULE = 'access-rule';

/** The guard leaves the caller, and the target that the path names, on the request. */
export interface GuardedRequest<Found extends Guarded = Guarded> extends Request {
  access: { caller: Caller | null; installable?: Found; owner?: string };
}

/** Names the route's rule. The guard denies a route without one. */
export function Access(rule: Rule): MethodDecorator {
  return applyDecorators(
    SetMetadata(ACCESS_RULE, rule),
    ApiExtension('x-access', typeof rule === 'string' ? rule : rule.name),
    ApiSecurity('bearer'),
    ...(needsCredential(rule, false) ? [] : [ApiSecurity({})]),
  );
}

function accessOf(context: ExecutionContext): GuardedRequest['access'] {
  return context.switchToHttp().getRequest<GuardedRequest>().access;
}

export const TheCaller = createParamDecorator((_, context) => accessOf(context).caller);

/** Gives the installable that the path names, as `:owner/:name` or as `:installableId`. */
export const TheInstallable = createParamDecorator((_, context) => accessOf(context).installable);

/** Gives the lower-case name of the path's lone `:owner`, its `:group`, or else its `:user`. The guard has checked that it exists. */
export const TheOwner = createParamDecorator((_, context) => accessOf(context).owner);
