import { randomBytes } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import type { EntityManager } from 'typeorm';
import { Settings } from '../../platform/config/settings.js';
import { Database, takeTurn } from '../../platform/database/database.js';
import { StartUp } from '../../platform/start-up.js';
import { FIRST_ADMIN, userNamed } from '../access/caller.js';
import { PasswordChanged, UserCreated } from '../events.js';
import { User } from '../owners/owner.entities.js';
import { claimName } from '../owners/owners.js';
import { hashPassword } from './password-hash.js';

/** Creates `admin` at the first start, and gives it a new password whenever no site admin has a way to sign in. */
@Injectable()
export class FirstAdmin {
  /** The password is set only on the start that generated it, so the server prints it once. */
  newPassword?: string;

  constructor(db: Database, settings: Settings, startUp: StartUp) {
    startUp.add(async () => (this.newPassword = await db.write(null, (tx) => ensureFirstAdmin(tx, settings))));
  }
}

async function ensureFirstAdmin(
  tx: EntityManager,
  { env, passwordsOn, providers }: Settings,
): Promise<string | undefined> {
  const name = FIRST_ADMIN;
  await takeTurn(tx, 'site admins');
  if (!(await tx.existsBy(User, { name }))) {
    await claimName(tx, name, 'user');
    await tx.insert(User, { name, siteAdmin: true });
    UserCreated.emit(tx, userNamed(name), { owner: name });
  }
  const able = await tx.query<unknown[]>(
    `SELECT 1 FROM users WHERE site_admin AND NOT disabled
     AND (password_hash IS NOT NULL AND ($1 OR name = $2)
       OR name IN (SELECT user_name FROM identities WHERE issuer = ANY($3)))`,
    // An identity of the first release has the provider's name for its issuer, until a later task of this start binds it.
    [passwordsOn, name, providers.flatMap((provider) => [provider.issuer, provider.name])],
  );
  if (able.length > 0 || env.SHED_ADMIN_TOKEN) return undefined;

  const password = randomBytes(12).toString('hex');
  await tx.update(User, { name }, { passwordHash: await hashPassword(password), siteAdmin: true, disabled: false });
  PasswordChanged.emit(tx, userNamed(name), { owner: name });
  return password;
}
