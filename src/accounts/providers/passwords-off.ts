import { Injectable } from '@nestjs/common';
import { IsNull, Not } from 'typeorm';
import { ShedError } from '../../formats/errors/shed-error.js';
import { Settings } from '../../platform/config/settings.js';
import { Database } from '../../platform/database/database.js';
import { FIRST_ADMIN } from '../../registry/access/caller.js';
import { PasswordChanged, UserCreated } from '../../registry/events.js';
import { User } from '../../registry/owners/owner.entities.js';
import { PasswordsService } from '../../registry/users/passwords.service.js';

/** The first admin's password always works, so that the operator gets in while a provider is down or set up wrongly. */
export function mayUsePassword({ passwordsOn }: Settings, name: string | undefined): boolean {
  return passwordsOn || name === FIRST_ADMIN;
}

/** Under SHED_PASSWORDS=off, refuses to check or to store a password, by whichever route it comes. */
@Injectable()
export class PasswordsOff {
  constructor(settings: Settings, passwords: PasswordsService, db: Database) {
    if (settings.passwordsOn) return;
    const refuseFor = (name: string | undefined): void => {
      if (mayUsePassword(settings, name)) return;
      const labels = settings.providers.map(({ label }) => label).join(' or ');
      throw new ShedError(
        'passwords-off',
        `This shed takes no passwords. Its users sign in with ${labels}, at ${settings.url}/sign-in.`,
      );
    };
    passwords.addGate({ before: (user) => refuseFor(user?.name) });
    db.events.on([PasswordChanged, UserCreated], async (tx, events) => {
      for (const { subject } of events) {
        if (await tx.existsBy(User, { name: subject.owner, passwordHash: Not(IsNull()) })) refuseFor(subject.owner);
      }
    });
  }
}
