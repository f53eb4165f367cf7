import { randomBytes } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { type EntityManager, type FindOptionsWhere, IsNull, MoreThan } from 'typeorm';
import { ShedError } from '../../formats/errors/shed-error.js';
import { sha256Of } from '../../formats/files.js';
import { parseId } from '../../platform/database/columns.js';
import { Database } from '../../platform/database/database.js';
import type { Actor } from '../../platform/database/events.js';
import { type PageQuery, Slice } from '../../platform/http/pages.js';
import type { Caller } from '../access/caller.js';
import { mayRevoke, requireTokenIssuer } from '../access/policy.js';
import { MemberRemoved, TokenCreated, TokenRevoked } from '../events.js';
import { lockMembers, lockUser } from '../owners/owners.js';
import { ApiToken } from './api-token.entity.js';
import type { IssuedToken, NewToken, TokensLeft, TokenView } from './auth.schemas.js';
import { isService, TOKEN_PREFIX } from './credentials.service.js';

const DEFAULT_LIFE_MS = 90 * 24 * 60 * 60 * 1000;

@Injectable()
export class TokensService {
  constructor(private readonly db: Database) {
    db.events.on([MemberRemoved], async (tx, events) => {
      for (const { subject, details } of events) await endGroupTokens(tx, subject.owner, details.user);
    });
  }

  async issue(caller: Caller, request: NewToken): Promise<IssuedToken> {
    const { name, scopes, group = null, installables = null } = request;
    requireTokenIssuer(caller, scopes, group);
    const wanted = request.expiresAt ? Date.parse(request.expiresAt) : Date.now() + DEFAULT_LIFE_MS;
    if (wanted <= Date.now())
      throw ShedError.of([{ code: 'invalid-request', path: 'expiresAt', message: 'must be in the future.' }]);

    // A token cannot prolong itself by making another.
    const latestEnd = Number((await this.sent(caller))?.expiresAt ?? Infinity);
    const secret = TOKEN_PREFIX + randomBytes(24).toString('hex');
    const token = await this.db.write(caller, async (tx) => {
      // A removal or a change of password that is under way would not see this token, and so would not end it.
      if (group !== null) await lockMembers(tx, group);
      await lockUser(tx, caller.name);
      const saved = await tx.save(
        tx.create(ApiToken, {
          name,
          hash: sha256Of(secret),
          userName: caller.name,
          groupName: group,
          scopes: [...new Set(scopes)],
          installables,
          sessionEpoch: request.endsWithPassword ? caller.sessionEpoch : null,
          expiresAt: new Date(Math.min(wanted, latestEnd)),
        }),
      );
      TokenCreated.emit(tx, caller, { owner: group ?? caller.name }, { id: saved.id, name, scopes });
      return saved;
    });
    return { ...viewToken(token), token: secret };
  }

  /** Lists the tokens that were neither revoked nor ended with the sessions. Expired ones stay, to be noticed. */
  async list(where: FindOptionsWhere<ApiToken>, page: PageQuery): Promise<Slice<TokenView>> {
    const [tokens, total] = await this.db.manager
      .createQueryBuilder(ApiToken, 'token')
      .where(where)
      .andWhere('revoked_at IS NULL')
      .andWhere('(token.session_epoch = (SELECT session_epoch FROM users WHERE name = token.user_name)) IS NOT FALSE')
      .orderBy('token.id', 'DESC')
      .offset(page.offset)
      .limit(page.limit)
      .getManyAndCount();
    return new Slice(tokens.map(viewToken), total, page);
  }

  async revokeById(caller: Caller, id: string): Promise<void> {
    const token = await this.db.manager.findOneBy(ApiToken, { id: parseId(id) });
    if (!token || !mayRevoke(caller, token)) throw new ShedError('not-found', `You have no token ${id}.`);
    await this.revoke(caller, token);
  }

  /** Shows the token that the caller sent, if the credential was one. */
  async current(caller: Caller): Promise<TokenView | null> {
    if (isService(caller)) return caller.token.view;
    const token = await this.sent(caller);
    return token && viewToken(token);
  }

  async revokeCurrent(caller: Caller): Promise<void> {
    if (isService(caller)) return caller.token.revoke();
    const token = await this.sent(caller);
    if (!token) throw new ShedError('not-found', 'The credential is not an API token.');
    await this.revoke(caller, token);
  }

  private async sent({ tokenId }: Caller): Promise<ApiToken | null> {
    return tokenId === null ? null : this.db.manager.findOneBy(ApiToken, { id: tokenId });
  }

  private revoke(caller: Caller, token: ApiToken): Promise<void> {
    return this.db.write(caller, (tx) => revokeToken(tx, caller, viewToken(token)));
  }
}

/** Selects the tokens of a user that work now, and do not end with the sessions. */
export function lasting(userName: string): FindOptionsWhere<ApiToken> {
  return { userName, revokedAt: IsNull(), sessionEpoch: IsNull(), expiresAt: MoreThan(new Date()) };
}

export async function lastingTokens(db: EntityManager, userName: string): Promise<TokenView[]> {
  return (await db.find(ApiToken, { where: lasting(userName), order: { id: 'DESC' } })).map(viewToken);
}

/** Names a user's lasting tokens, or revokes them. The user's row must be locked, so that none is added. */
export async function sortOutTokens(
  tx: EntityManager,
  actor: Actor,
  userName: string,
  revoke: boolean,
): Promise<TokensLeft> {
  const tokens = await lastingTokens(tx, userName);
  if (!revoke) return { remainingTokens: tokens, revokedTokens: [] };
  for (const token of tokens) await revokeToken(tx, actor, token);
  return { remainingTokens: [], revokedTokens: tokens };
}

async function revokeToken(tx: EntityManager, actor: Actor, { id, name, user, group }: TokenView): Promise<void> {
  const { affected } = await tx.update(ApiToken, { id, revokedAt: IsNull() }, { revokedAt: new Date() });
  if (affected) TokenRevoked.emit(tx, actor, { owner: group ?? user }, { id, name });
}

/** The tokens are revoked, so that they do not work again if the user rejoins. */
async function endGroupTokens(tx: EntityManager, groupName: string, userName: string): Promise<void> {
  await tx.update(ApiToken, { groupName, userName, revokedAt: IsNull() }, { revokedAt: new Date() });
}

function viewToken(token: ApiToken): TokenView {
  return {
    id: token.id,
    name: token.name,
    user: token.userName,
    group: token.groupName,
    scopes: token.scopes,
    installables: token.installables,
    endsWithPassword: token.sessionEpoch !== null,
    createdAt: token.createdAt.toISOString(),
    expiresAt: token.expiresAt.toISOString(),
    lastUsedAt: token.lastUsedAt?.toISOString() ?? null,
  };
}
