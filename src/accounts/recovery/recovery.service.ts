import { Injectable } from '@nestjs/common';
import type { Mail } from '../../feeds/mail/mail.entity.js';
import { HOUR_MS, Outbox } from '../../feeds/mail/outbox.js';
import { type Letter, Smtp } from '../../feeds/mail/smtp.js';
import { passwordsOff } from '../../formats/errors/passwords-off.js';
import { Settings } from '../../platform/config/settings.js';
import { Database } from '../../platform/database/database.js';
import { Allowance } from '../../platform/http/rate-limit.js';
import { userNamed } from '../../registry/access/caller.js';
import { setPassword } from '../../registry/auth/set-password.js';
import { lastingTokens } from '../../registry/auth/tokens.service.js';
import { User } from '../../registry/owners/owner.entities.js';
import { hashPassword } from '../../registry/users/password-hash.js';
import { findLink, makeLink, useLink } from '../addresses/links.js';
import { isVerified } from '../addresses/mailboxes.service.js';
import type { Reset, ResetView } from './recovery.schemas.js';

const PURPOSE = 'reset-password';
const MAILS_AN_HOUR = 3;
/** After this many mails in a day, an address gets one an hour. */
const MAILS_A_DAY = 6;

/** Resets a forgotten password through a verified address. */
@Injectable()
export class RecoveryService {
  private readonly perClient = new Allowance('requests to reset a password', 30, 15 * 60);

  constructor(
    private readonly db: Database,
    private readonly settings: Settings,
    private readonly smtp: Smtp,
    private readonly outbox: Outbox,
  ) {
    outbox.define(PURPOSE, { urgent: true, write: (mail) => this.write(mail) });
  }

  /** This looks at no account, so neither its reply nor its time can tell of one. The outbox's job does that later. */
  async request(address: string, client: string): Promise<void> {
    if (!this.settings.passwordsOn) throw passwordsOff(this.settings);
    this.smtp.requireOn();
    await this.perClient.spend(client);
    await this.db.write(null, (tx) => this.outbox.queue(tx, [{ kind: PURPOSE, address, userName: null }]));
  }

  async preview(secret: string): Promise<ResetView> {
    const { userName } = await findLink(this.db.manager, PURPOSE, secret);
    return { name: userName, remainingTokens: await lastingTokens(this.db.manager, userName), revokedTokens: [] };
  }

  /** A reset starts no session, so whoever has a second factor still needs it. */
  async reset({ secret, password, revokeTokens }: Reset): Promise<ResetView> {
    // Only a good link is worth the cost of a hash.
    await findLink(this.db.manager, PURPOSE, secret);
    const passwordHash = await hashPassword(password);
    return this.db.write(null, async (tx) => {
      const { userName: name } = await useLink(tx, PURPOSE, secret);
      return { name, ...(await setPassword(tx, userNamed(name), name, { passwordHash, revokeTokens })) };
    });
  }

  private async write(mail: Mail): Promise<Letter | null> {
    if (await this.hasHadEnough(mail)) return null;
    const { address } = mail;
    return this.db.write(null, async (tx) => {
      const user = await tx.findOne(User, { where: { email: address }, lock: { mode: 'for_no_key_update' } });
      if (!user || user.disabled || !(await isVerified(tx, user))) return null;
      const asked = `Someone asked to reset the password of your account, ${user.name}.`;
      const otherwise = 'If you did not ask for this, ignore this mail. Nothing has changed.';
      // A mailbox must not open an account that its user, or their institute, guards with a provider alone.
      if (user.passwordHash === null) {
        const advice = `It has no password to reset. Sign in with the provider that you linked to it:`;
        const paragraphs = [`${asked} ${advice}`, `${this.settings.url}/sign-in`, otherwise];
        return { subject: 'Your account has no password', paragraphs };
      }
      const expiresAt = new Date(Date.now() + HOUR_MS);
      const url = await makeLink(tx, this.settings.url, { userName: user.name, purpose: PURPOSE, address, expiresAt });
      const paragraphs = [`${asked} Choose a new one here:`, url, `The link works once, for an hour. ${otherwise}`];
      return { subject: 'Reset your password', paragraphs };
    });
  }

  /** A request is dropped only within an hour of a link, so a stranger's requests never leave the owner without one. */
  private async hasHadEnough(mail: Mail): Promise<boolean> {
    const today = await this.outbox.sentLately(mail);
    const thisHour = today.filter((time) => Date.now() - time < HOUR_MS);
    return thisHour.length >= (today.length < MAILS_A_DAY ? MAILS_AN_HOUR : 1);
  }
}
