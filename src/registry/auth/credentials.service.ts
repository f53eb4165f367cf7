import { randomUUID, timingSafeEqual } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { LessThan } from 'typeorm';
import { ShedError } from '../../formats/errors/shed-error.js';
import { sha256Of } from '../../formats/files.js';
import { Settings } from '../../platform/config/settings.js';
import { Database } from '../../platform/database/database.js';
import { insertUnlessTaken } from '../../platform/database/rows.js';
import { type Caller, type Coverage, FIRST_ADMIN, FULL_COVERAGE, type Scope, userNamed } from '../access/caller.js';
import { requireNoRightLost, suspension } from '../access/policy.js';
import { SignedOut } from '../events.js';
import { User } from '../owners/owner.entities.js';
import { endSessions, groupsOf } from '../owners/owners.js';
import { requireEnabled } from '../users/passwords.service.js';
import { ApiToken } from './api-token.entity.js';
import type { SessionView, TokenView } from './auth.schemas.js';
import { EndedSession } from './ended-session.entity.js';
import { SignerService } from './signer.service.js';

export const TOKEN_PREFIX = 'shed_';
const LAST_USE_PRECISION_MS = 60 * 60 * 1000;
// An instance whose clock is behind accepts a JWT for longer, so a sign-out is remembered for longer too.
const CLOCK_SKEW_MS = 60 * 60 * 1000;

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

  /** Ends the caller's session, or with `everywhere` all of the user's, on every instance. */
  async signOut(caller: Caller, everywhere: boolean): Promise<void> {
    const { name, session } = caller;
    await this.db.write(caller, async (tx) => {
      await tx.delete(EndedSession, { expiresAt: LessThan(new Date(Date.now() - CLOCK_SKEW_MS)) });
      if (everywhere) await endSessions(tx, name);
      else if (!session) throw new ShedError('not-found', 'The credential is not a session.', [], 'Revoke a token.');
      else if (!(await insertUnlessTaken(tx, EndedSession, { id: session.id, expiresAt: session.expiresAt }))) return;
      SignedOut.emit(tx, caller, { owner: name }, { everywhere });
    });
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
    const user = await this.db.manager
      .createQueryBuilder(User, 'u')
      .where('u.name = :sub AND NOT EXISTS (SELECT FROM ended_sessions WHERE id = :id)', { sub, id })
      .getOne();
    if (!user) throw invalid('The session was signed out.');
    return { ...(await this.callerFor(requireActive(user, epoch), 'session', FULL_COVERAGE)), session };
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
    const user = await this.db.manager.findOneByOrFail(User, { name: token.userName });
    const caller = await this.callerFor(requireActive(user, token.sessionEpoch), 'token', coverage);
    if (token.groupName !== null && !caller.groups.has(token.groupName)) {
      throw (
        suspension(caller, [token.groupName]) ??
        invalid(`The token acts for ${token.groupName}, which its creator has left.`)
      );
    }
    if (isUse && Date.now() - Number(token.lastUsedAt) > LAST_USE_PRECISION_MS) {
      await this.db.manager.update(ApiToken, token.id, { lastUsedAt: new Date() });
    }
    return { ...caller, tokenId: token.id };
  }

  private async callerFor(user: User, via: Caller['via'], coverage: Coverage): Promise<Caller> {
    const { name, siteAdmin, moderator, sessionEpoch } = user;
    const memberships = await groupsOf(this.db.manager, name);
    return { ...userNamed(name), via, siteAdmin, moderator, sessionEpoch, ...memberships, ...coverage };
  }
}

function requireActive(user: User, epoch: number | null): User {
  if (user.disabled) throw invalid(`The account ${user.name} is disabled.`);
  if (epoch === null || epoch === user.sessionEpoch) return user;
  throw invalid('The sign-in has ended: the account was changed, or signed out everywhere.');
}

function invalid(detail: string): ShedError {
  return new ShedError('invalid-credential', detail);
}
