/** These commands let the operator back into an account without any credential. */
import { SecondFactorService } from '../../accounts/second-factor/second-factor.service.js';
import type { Removed } from '../../accounts/second-factor/second-factor.schemas.js';
import { OPERATOR } from '../../ingest/imports/workshop.js';
import { validate } from '../../platform/http/validation.js';
import { PasswordChange, type TokensLeft } from '../../registry/auth/auth.schemas.js';
import { setPassword } from '../../registry/auth/set-password.js';
import { findOwner } from '../../registry/owners/owners.js';
import { hashPassword } from '../../registry/users/password-hash.js';
import { requireCurrentSchema, type Stores } from './stores.js';

export async function resetPassword({ database }: Stores, user: string, change: PasswordChange): Promise<TokensLeft> {
  const { password, revokeTokens } = validate(PasswordChange, change);
  await requireCurrentSchema(database.manager);
  const { name } = await findOwner(database.manager, user, 'user');
  const passwordHash = await hashPassword(password);
  return database.write(OPERATOR, (tx) => setPassword(tx, OPERATOR, name, { passwordHash, revokeTokens }));
}

export async function removeSecondFactor({ database, modules }: Stores, user: string): Promise<Removed> {
  await requireCurrentSchema(database.manager);
  const { name } = await findOwner(database.manager, user, 'user');
  return modules.get(SecondFactorService).remove(OPERATOR, name);
}
