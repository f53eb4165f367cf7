import { randomBytes } from 'node:crypto';
import type { Settings } from '../../platform/config/settings.js';
import { type Database, takeTurn } from '../../platform/database/database.js';
import { audit } from '../audit/audit-log.js';
import { FIRST_ADMIN } from '../auth/caller.js';
import { hashPassword } from '../auth/password-hash.js';
import { claimName } from './owners.js';
import { User } from './user.entities.js';

/** Creates `admin`. If no site admin has any way to sign in, gives it a new password and returns that. */
export async function ensureFirstAdmin(db: Database, settings: Settings): Promise<string | undefined> {
  const [actor, subject] = [{ name: FIRST_ADMIN }, { owner: FIRST_ADMIN }];
  return db.transaction(async (tx) => {
    await takeTurn(tx, 'site admins');
    if (!(await tx.existsBy(User, actor))) {
      await claimName(tx, FIRST_ADMIN, 'user');
      await tx.insert(User, { ...actor, siteAdmin: true });
      await audit(tx, actor, 'user.create', subject);
    }
    const able = await tx.query<unknown[]>(
      `SELECT 1 FROM users WHERE site_admin AND NOT disabled
       AND (password_hash IS NOT NULL OR name IN (SELECT user_name FROM identities))`,
    );
    if (able.length > 0 || settings.env.SHED_ADMIN_TOKEN) return undefined;

    const password = randomBytes(12).toString('hex');
    await tx.update(User, actor, { passwordHash: await hashPassword(password), siteAdmin: true, disabled: false });
    await audit(tx, actor, 'user.password', subject);
    return password;
  });
}
