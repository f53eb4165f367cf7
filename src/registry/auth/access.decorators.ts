import { applyDecorators, createParamDecorator, type ExecutionContext, SetMetadata } from '@nestjs/common';
import { ApiExtension, ApiSecurity } from '@nestjs/swagger';
import type { Request } from 'express';
import type { Installable } from '../installables/installable.entities.js';
import { needsCredential, type Rule } from './access-policy.js';
import type { Caller } from './caller.js';

export const ACCESS_RULE = 'access-rule';

/** What the guard found out. */
export interface GuardedRequest extends Request {
  access: { caller: Caller | null; installable?: Installable; owner?: string };
}

/** Names the route's rule in access-policy.ts. The guard denies a route without one. */
export function Access(rule: Rule): MethodDecorator {
  return applyDecorators(
    SetMetadata(ACCESS_RULE, rule),
    ApiExtension('x-access', rule),
    ApiSecurity('bearer'),
    ...(needsCredential(rule, false) ? [] : [ApiSecurity({})]),
  );
}

function accessOf(context: ExecutionContext): GuardedRequest['access'] {
  return context.switchToHttp().getRequest<GuardedRequest>().access;
}

export const TheCaller = createParamDecorator((_, context) => accessOf(context).caller);

/** The installable that the path names, as `:owner/:name` or as `:installableId`. */
export const TheInstallable = createParamDecorator((_, context) => accessOf(context).installable);

/** The name of the `:group` in the path, or else of the `:user`. It exists, and is in lower case. */
export const TheOwner = createParamDecorator((_, context) => accessOf(context).owner);
