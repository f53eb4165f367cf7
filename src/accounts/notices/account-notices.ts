import { Injectable } from '@nestjs/common';
import { Smtp } from '../../feeds/mail/smtp.js';
import { TrustAdded } from '../../ingest/trusted-publishers/trusted-publishers.events.js';
import { Database } from '../../platform/database/database.js';
import type { EventKind } from '../../platform/database/events.js';
import { KeyAdded, KeyUpdated, PasswordChanged, TokenCreated } from '../../registry/events.js';
import { ProviderLinked, ProviderUnlinked } from '../providers/providers.events.js';
import {
  RecoveryCodesRenewed,
  RecoveryCodeUsed,
  SecondFactorTurnedOff,
  SecondFactorTurnedOn,
} from '../second-factor/second-factor.events.js';
import { Suspensions } from '../second-factor/suspensions.js';
import { byWhom, Notifier, quoted } from './notifier.js';
import type { Notice } from './topics.js';

/** Tells a user, or a group's admins, of each new way to act in their name. They are told even if they made it. */
@Injectable()
export class AccountNotices {
  constructor(
    private readonly db: Database,
    private readonly notifier: Notifier,
    smtp: Smtp,
    suspensions: Suspensions,
  ) {
    if (!smtp.isOn) return;
    this.on(TokenCreated, 'token', (owner, { id, name, scopes }) => {
      return `The token ${id}, ${quoted(name)} (${scopes.join(', ')}), was created for ${owner}`;
    });
    this.on(KeyAdded, 'key', (owner, { fingerprint }) => `The key ${fingerprint} was added to ${owner}`);
    // An update may bring a new subkey that can sign.
    this.on(KeyUpdated, 'key', (owner, { fingerprint }) => `The key ${fingerprint} of ${owner} was updated`);
    this.on(TrustAdded, 'trust', (owner, { workflow, repository, site }) => {
      return `The workflow ${quoted(workflow)} of ${quoted(repository)} at ${site} was trusted to publish for ${owner}`;
    });
    this.on(PasswordChanged, 'password', () => 'A new password was set');
    this.on(ProviderLinked, 'sign-in', (_, { label }) => `Sign-in with ${label} was linked`);
    this.on(ProviderUnlinked, 'sign-in', (_, { label }) => `Sign-in with ${label} was unlinked`);
    this.on(SecondFactorTurnedOn, 'sign-in', (_, { replaced }) => {
      return `The second factor was ${replaced ? 'replaced' : 'turned on'}`;
    });
    this.on(SecondFactorTurnedOff, 'sign-in', () => 'The second factor was turned off');
    this.on(RecoveryCodesRenewed, 'sign-in', () => 'New recovery codes were made');
    this.on(RecoveryCodeUsed, 'sign-in', (_, { left }) => `A recovery code was used, leaving ${left},`);
    suspensions.onNew((tx, suspended) => {
      const news = suspended.map(({ groupName, userName }) => ({
        owners: [userName],
        line: `You are suspended in ${groupName}, which requires a second factor.`,
      }));
      return notifier.tell(tx, 'suspension', news);
    });
  }

  private on<Details>(
    kind: EventKind<{ owner: string }, Details>,
    notice: Notice,
    say: (owner: string, details: Details) => string,
  ): void {
    this.db.events.on([kind], (tx, events) => {
      const news = events.map(({ actor, subject: { owner }, details }) => ({
        // A token for a group is its creator's too, whose credential may be the stolen one.
        owners: notice === 'token' ? [owner, actor.name] : [owner],
        line: `${say(owner, details)} ${byWhom(actor)}.`,
      }));
      return this.notifier.tell(tx, notice, news);
    });
  }
}
