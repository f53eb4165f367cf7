import { Injectable } from '@nestjs/common';
import { passwordsOff } from '../../formats/errors/passwords-off.js';
import { Settings } from '../../platform/config/settings.js';
import { Database } from '../../platform/database/database.js';
import { FIRST_ADMIN } from '../../registry/access/caller.js';
import { PasswordChanged } from '../../registry/events.js';
import { PasswordsService } from '../../registry/users/passwords.service.js';

/** The first admin's password always works, so that the operator gets in while a provider is down or set up wrongly. */
export function mayUsePassword({ passwordsOn }: Settings, name: string | undefined): boolean {
  return passwordsOn || name === FIRST_ADMIN;
}

/** Under SHED_PASSWORDS=off, refuses to check or to change a password, by whichever route it comes. */
@Injectable()
export class PasswordsOff {
  constructor(settings: Settings, passwords: PasswordsService, db: Database) {
    if (settings.passwordsOn) return;
    const refuseFor = (name: string | undefined): void => {
      if (!mayUsePassword(settings, name)) throw passwordsOff(settings);
    };
    passwords.addGate({ before: (user) => refuseFor(user?.name) });
    db.events.on([PasswordChanged], (_, events) => {
      for (const { subject } of events) refuseFor(subject.owner);
      return Promise.resolve();
    });
  }
}
