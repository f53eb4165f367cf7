import { Injectable } from '@nestjs/common';
import { ShedError } from '../../formats/errors/shed-error.js';
import { Database } from '../../platform/database/database.js';
import { actsOnOwnAccount, type Caller } from '../access/caller.js';
import { authorize } from '../access/policy.js';
import { User } from '../owners/owner.entities.js';
import { lockUser } from '../owners/owners.js';
import { hashPassword } from '../users/password-hash.js';
import { PasswordsService } from '../users/passwords.service.js';
import type { PasswordChange, SignInChanged } from './auth.schemas.js';
import { CredentialsService } from './credentials.service.js';
import { setPassword } from './set-password.js';

@Injectable()
export class PasswordChangeService {
  constructor(
    private readonly db: Database,
    private readonly passwords: PasswordsService,
    private readonly credentials: CredentialsService,
  ) {}

  async change(caller: Caller, name: string, change: PasswordChange, address: string): Promise<SignInChanged> {
    const { passwordHash: earlier } = await this.db.manager.findOneByOrFail(User, { name });
    // A stolen token or session must not be enough to take an account over.
    const isOwn = actsOnOwnAccount(caller, name);
    if (isOwn && earlier === null) authorize(caller, 'fresh-sign-in', {});
    else if (isOwn) await this.passwords.confirm(name, change.currentPassword ?? '', address, change.code);

    const passwordHash = await hashPassword(change.password);
    const { user, ...tokens } = await this.db.write(caller, async (tx) => {
      if ((await lockUser(tx, name)).passwordHash !== earlier && isOwn) {
        throw new ShedError('wrong-password', 'The password was changed while this was under way.');
      }
      const left = await setPassword(tx, caller, name, { passwordHash, revokeTokens: change.revokeTokens });
      return { ...left, user: await tx.findOneByOrFail(User, { name }) };
    });
    const signedInAt = earlier === null ? caller.session?.signedInAt : undefined;
    return { ...tokens, session: isOwn ? await this.credentials.startSession(user, signedInAt) : null };
  }
}
