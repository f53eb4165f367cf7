import type { EntityManager } from 'typeorm';
import type { Actor } from '../../platform/database/events.js';
import { PasswordChanged } from '../events.js';
import { User } from '../owners/owner.entities.js';
import { endSessions } from '../owners/owners.js';
import type { TokensLeft } from './auth.schemas.js';
import { sortOutTokens } from './tokens.service.js';

/**
 * Sets a user's password, in the caller's transaction and without checking access. That ends their sessions and lifts
 * the lock on failed sign-ins. It starts no session, and leaves a second factor as it is. Make the hash beforehand with
 * `hashPassword`, which is slow. `lastingTokens` tells in advance which tokens would remain.
 */
export async function setPassword(
  tx: EntityManager,
  actor: Actor,
  name: string,
  { passwordHash, revokeTokens = false }: { passwordHash: string; revokeTokens?: boolean },
): Promise<TokensLeft> {
  await tx.update(User, { name }, { passwordHash });
  await endSessions(tx, name);
  PasswordChanged.emit(tx, actor, { owner: name });
  return sortOutTokens(tx, actor, name, revokeTokens);
}
