import { type CanActivate, type ExecutionContext, Injectable } from '@nestjs/common';
import { Reflector } from '@nestjs/core';
import type { Request, Response } from 'express';
import { z } from 'zod';
import { ShedError } from '../../formats/errors/shed-error.js';
import { Settings } from '../../platform/config/settings.js';
import { Database } from '../../platform/database/database.js';
import { recheckAfterForm } from '../../platform/http/forms.js';
import { markShareable } from '../../platform/http/response-cache.js';
import { routeOf } from '../../platform/http/routes.js';
import { validate } from '../../platform/http/validation.js';
import { untilClosed } from '../../platform/turnstile.js';
import { ACCESS_RULE, type GuardedRequest } from '../access/access.decorators.js';
import type { Caller } from '../access/caller.js';
import { authorize, needsCredential, requireNoRightLost, type Rule } from '../access/policy.js';
import { findInstallable, findInstallableById } from '../installables/find-installable.js';
import { Installable } from '../installables/installable.entities.js';
import { findOwner } from '../owners/owners.js';
import { BeforeRead } from './before-read.js';
import { CredentialsService } from './credentials.service.js';

const ANYTHING = z.unknown();
const readSecrets = new WeakMap<Request, () => string | undefined>();

/** Offers a secret that a protocol's clients send in their own way. Only the rules `read` and `open` accept it. */
export function offerReadSecret(request: Request, find: () => string | undefined): void {
  readSecrets.set(request, find);
}

/** The guard runs before every route. It finds the caller and the path's target, then applies the route's rule. */
@Injectable()
export class AccessGuard implements CanActivate {
  constructor(
    private readonly reflector: Reflector,
    private readonly credentials: CredentialsService,
    private readonly settings: Settings,
    private readonly db: Database,
    private readonly beforeRead: BeforeRead,
  ) {}

  async canActivate(context: ExecutionContext): Promise<boolean> {
    const rule = this.reflector.get<Rule | undefined>(ACCESS_RULE, context.getHandler());
    if (!rule) throw new ShedError('forbidden', 'This route declares no access rule.');

    const request = context.switchToHttp().getRequest<GuardedRequest<Installable>>();
    const response = context.switchToHttp().getResponse<Response>();
    const secret = secretOf(request, rule);
    const caller = secret ? await this.callerOf(secret, request, rule) : null;
    if (!caller && needsCredential(rule, this.settings.env.SHED_REQUIRE_LOGIN)) {
      throw new ShedError('login-required', 'You are not signed in.');
    }
    if (rule === 'read') await this.beforeRead.run(request, caller);
    const target = await this.targetOf(request, caller);
    if (caller) authorize(caller, rule, target);
    else if (rule === 'read') markShareable(response, routeOf(request));
    if (caller && request.method !== 'GET') {
      // A write may wait for its body or for a lock, and its caller's rights may end meanwhile.
      caller.confirmRights = async () => {
        const now = await this.credentials.identify(secret ?? '', { isUse: false, fields: fieldsOf(request) });
        authorize(now, rule, await this.targetOf(request, now));
        requireNoRightLost(caller, now);
      };
      caller.signal = untilClosed(response);
      recheckAfterForm(request, caller.confirmRights);
    }
    request.access = { caller, ...target };
    return true;
  }

  private async callerOf(secret: string, request: Request, rule: Rule): Promise<Caller | null> {
    try {
      return await this.credentials.identify(secret, { fields: fieldsOf(request) });
    } catch (error) {
      // A stale credential must not stand in the way of signing in again.
      if (rule === 'open' && error instanceof ShedError) return null;
      throw error;
    }
  }

  private async targetOf(
    request: Request,
    caller: Caller | null,
  ): Promise<Omit<GuardedRequest<Installable>['access'], 'caller'>> {
    // Even without a schema, this refuses text that the database cannot hold, such as a NUL.
    validate(ANYTHING, request.params);
    const { owner, name, installableId, group, user } = request.params as Partial<Record<string, string>>;
    const db = this.db.manager;
    if (owner && name) return { installable: await findInstallable(db, { owner, name }, caller) };
    if (owner) return { owner: (await findOwner(db, owner)).name };
    if (installableId) return { installable: await findInstallableById(db, installableId, caller) };
    if (group) return { owner: (await findOwner(db, group, 'group')).name };
    return user ? { owner: (await findOwner(db, user, 'user')).name } : {};
  }
}

function fieldsOf({ body, query, params }: Request): Record<string, unknown> {
  return { ...query, ...(body as object | undefined), ...params };
}

function secretOf(request: Request, rule: Rule): string | undefined {
  const offered = needsCredential(rule, false) ? undefined : readSecrets.get(request)?.();
  return /^Bearer +(.+)$/i.exec(request.get('Authorization') ?? '')?.[1] ?? request.get('X-API-Key') ?? offered;
}
