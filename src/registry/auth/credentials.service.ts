import { randomUUID, timingSafeEqual } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { ShedError } from '../../formats/errors/shed-error.js';
import { sha256Of } from '../../formats/files.js';
import { Settings } from '../../platform/config/settings.js';
import { Database } from '../../platform/database/database.js';
import { type Caller, type Coverage, FIRST_ADMIN, FULL_COVERAGE, type Scope, userNamed } from '../access/caller.js';
import { requireNoRightLost } from '../access/policy.js';
import { User } from '../owners/owner.entities.js';
import { groupsOf } from '../owners/owners.js';
import { requireEnabled } from '../users/passwords.service.js';
import { ApiToken } from './api-token.entity.js';
import type { SessionView, TokenView } from './auth.schemas.js';
import { SignerService } from './signer.service.js';

export const TOKEN_PREFIX = 'shed_';
const LAST_USE_PRECISION_MS = 60 * 60 * 1000;

/** A service has no account and no row among the API tokens, so it brings what is shown of it. */
export interface ServiceCaller extends Caller {
  token: { view: TokenView; owners: string[]; revoke: () => Promise<void> };
}

/** A JWT of the first release has neither an id nor the time of its sign-in, so its other claims stand in for them. */
type SessionClaims = { sub: string; epoch: number; iat: number; exp: number; jti?: string; auth_time?: number };

/** The fields are those of the request's body, query and path, not yet checked. */
type IdentifyService = (secret: string, fields: Record<string, unknown>) => Promise<ServiceCaller>;

export function isService(caller: Caller): caller is ServiceCaller {
  return 'token' in caller;
}

/** Turns a secret into a caller: a session's JWT, an API token, SHED_ADMIN_TOKEN, or an outer module's token. */
@Injectable()
export class CredentialsService {
  private readonly tokenKinds = new Map<string, IdentifyService>();

  constructor(
    private readonly db: Database,
    private readonly settings: Settings,
    private readonly signer: SignerService,
  ) {}

  addTokenKind(prefix: string, identify: IdentifyService): void {
    this.tokenKinds.set(prefix, identify);
  }

  /** Starts a session. One that replaces another, without a new proof of who the user is, passes its `signedInAt`. */
  async startSession(user: User, signedInAt = new Date()): Promise<SessionView> {
    const expiresAt = new Date(Date.now() + this.settings.env.SHED_SESSION_MINUTES * 60_000);
    const claims = { sub: user.name, epoch: user.sessionEpoch, auth_time: Math.floor(Number(signedInAt) / 1000) };
    const token = await this.signer.sign('session', { ...claims, jti: randomUUID() }, expiresAt);
    return { token, name: user.name, expiresAt: expiresAt.toISOString() };
  }

  /** A token's last use is noted, unless this is a second look within one request. */
  async identify(secret: string, { isUse = true, fields = {} } = {}): Promise<Caller> {
    if (this.isAdminToken(secret)) {
      // The token works whatever became of the account, so that an operator can always get back in.
      const admin = await this.db.manager.findOneByOrFail(User, { name: FIRST_ADMIN });
      return { ...(await this.callerFor(admin, 'setting', FULL_COVERAGE)), siteAdmin: true };
    }
    for (const [prefix, identify] of this.tokenKinds) if (secret.startsWith(prefix)) return identify(secret, fields);
    return secret.startsWith(TOKEN_PREFIX) ? this.identifyToken(secret, isUse) : this.identifySession(secret);
  }

  /** Returns the caller that a source publishes as, with the user's present roles and only the scopes it needs. */
  async onBehalfOf(name: string, asAdmin: boolean): Promise<Caller> {
    const user = requireEnabled(await this.db.manager.findOneByOrFail(User, { name }));
    const scopes: Scope[] = asAdmin ? ['read', 'publish', 'admin'] : ['read', 'publish'];
    const caller = await this.callerFor(user, 'source', { scopes, installables: null, group: null });
    const limited: Caller = { ...caller, siteAdmin: caller.siteAdmin && asAdmin, moderator: false };
    return { ...limited, confirmRights: async () => requireNoRightLost(limited, await this.onBehalfOf(name, asAdmin)) };
  }

  private isAdminToken(secret: string): boolean {
    const expected = this.settings.env.SHED_ADMIN_TOKEN;
    return !!expected && timingSafeEqual(Buffer.from(sha256Of(secret)), Buffer.from(sha256Of(expected)));
  }

  private async identifySession(jwt: string): Promise<Caller> {
    const claims = await this.signer.verify<SessionClaims>('session', jwt);
    if (!claims) throw invalid('The credential has expired, or was not issued by this shed.');
    const { sub, epoch, iat, exp, auth_time: signedIn = iat, jti: id = `${sub} ${epoch} ${iat}` } = claims;
    const session = { id, signedInAt: new Date(signedIn * 1000), expiresAt: new Date(exp * 1000) };
    return { ...(await this.callerFor(await this.activeUser(sub, epoch), 'session', FULL_COVERAGE)), session };
  }

  private async identifyToken(secret: string, isUse: boolean): Promise<Caller> {
    const token = await this.db.manager.findOneBy(ApiToken, { hash: sha256Of(secret) });
    if (!token) throw invalid('The token was not issued by this shed.');
    if (token.revokedAt) {
      throw invalid(
        `The token was revoked${token.groupName === null ? '' : `, or ended when its creator left ${token.groupName}`}.`,
      );
    }
    if (token.expiresAt <= new Date()) throw invalid(`The token expired at ${token.expiresAt.toISOString()}.`);

    const coverage = { scopes: token.scopes, installables: token.installables, group: token.groupName };
    const caller = await this.callerFor(await this.activeUser(token.userName, token.sessionEpoch), 'token', coverage);
    if (token.groupName !== null && !caller.groups.has(token.groupName)) {
      throw invalid(`The token acts for ${token.groupName}, which its creator has left.`);
    }
    if (isUse && Date.now() - Number(token.lastUsedAt) > LAST_USE_PRECISION_MS) {
      await this.db.manager.update(ApiToken, token.id, { lastUsedAt: new Date() });
    }
    return { ...caller, tokenId: token.id };
  }

  private async activeUser(name: string, epoch: number | null): Promise<User> {
    const user = await this.db.manager.findOneBy(User, { name });
    if (!user || user.disabled) throw invalid(`The account ${name} is disabled.`);
    if (epoch !== null && epoch !== user.sessionEpoch) throw invalid('The sign-in has ended: the account was changed.');
    return user;
  }

  private async callerFor(user: User, via: Caller['via'], coverage: Coverage): Promise<Caller> {
    const { name, siteAdmin, moderator, sessionEpoch } = user;
    const groups = await groupsOf(this.db.manager, name);
    return { ...userNamed(name), via, siteAdmin, moderator, sessionEpoch, groups, ...coverage };
  }
}

function invalid(detail: string): ShedError {
  return new ShedError('invalid-credential', detail);
}
