import { Injectable } from '@nestjs/common';
import type { EntityManager } from 'typeorm';
import type { Mail } from '../../feeds/mail/mail.entity.js';
import { DAY_MS, Outbox } from '../../feeds/mail/outbox.js';
import { type Letter, Smtp } from '../../feeds/mail/smtp.js';
import { ShedError } from '../../formats/errors/shed-error.js';
import { Settings } from '../../platform/config/settings.js';
import { Database, takeTurn } from '../../platform/database/database.js';
import type { Actor } from '../../platform/database/events.js';
import { putRow } from '../../platform/database/rows.js';
import { RateLimited } from '../../platform/http/problems.js';
import type { Caller } from '../../registry/access/caller.js';
import { EmailChanged } from '../../registry/events.js';
import { User } from '../../registry/owners/owner.entities.js';
import { lockUser } from '../../registry/owners/owners.js';
import { emailTaken, setEmail } from '../../registry/users/users.service.js';
import { Mailbox } from '../notices/notices.entities.js';
import { inUtc } from '../notices/notifier.js';
import { EmailVerified } from './addresses.events.js';
import { MailedLink } from './link.entity.js';
import { makeLink, putLink, useLink } from './links.js';
import { isVerified, MailboxesService } from './mailboxes.service.js';

const PURPOSE = 'verify-address';
const VERIFIER: Actor = { kind: 'service', name: 'mail', tokenId: null };
/** An address gets more than one user may ask for, so that one stranger cannot use up its owner's share. */
const LINKS_A_DAY = { user_name: 10, address: 20 };

/**
 * Verifying an address takes both the link and a fresh sign-in. So a stolen credential verifies nothing, and neither does
 * the owner of a mailbox who opens a link that a stranger asked for.
 */
@Injectable()
export class VerificationService {
  constructor(
    private readonly db: Database,
    private readonly settings: Settings,
    private readonly smtp: Smtp,
    private readonly outbox: Outbox,
    private readonly mailboxes: MailboxesService,
  ) {
    outbox.define(PURPOSE, { urgent: true, write: (mail) => this.write(mail) });
  }

  /** Mails a link to an address. The account keeps the address that it has until the link is used. */
  async request(caller: Caller, address: string): Promise<void> {
    this.smtp.requireOn();
    const userName = caller.name;
    await this.db.write(caller, async (tx) => {
      await takeTurn(tx, `address ${address}`);
      const user = await lockUser(tx, userName);
      // A write without events is not checked again, and a change of password must end this one too.
      await caller.confirmRights?.();
      // That another account has verified the address is told only to whoever opens the link.
      if (user.email === address && (await isVerified(tx, user))) {
        await tx.delete(MailedLink, { userName, purpose: PURPOSE });
        return;
      }
      await requireLinksLeft(tx, 'user_name', userName);
      await requireLinksLeft(tx, 'address', address);
      await putLink(tx, { userName, purpose: PURPOSE, address, hash: null, expiresAt: new Date(Date.now() + DAY_MS) });
      await this.outbox.queue(tx, [{ kind: PURPOSE, address, userName }]);
    });
  }

  confirm(caller: Caller, secret: string): Promise<void> {
    return this.db.write(caller, async (tx) => {
      const { userName, address } = await useLink(tx, PURPOSE, secret);
      if (userName !== caller.name) {
        const advice = `If ${userName} is your account, sign in to it and open the link again. If not, ignore the mail.`;
        throw new ShedError('forbidden', `This link is for ${userName}, and you are ${caller.name}.`, [], advice);
      }
      await takeFromOthers(tx, caller, address);
      await setEmail(tx, caller, userName, address);
      // The listener would come too late, when the old address has been written over.
      await this.mailboxes.leaveOldAddress(tx, caller, userName);
      await putRow(tx, Mailbox, { userName }, { verifiedAddress: address });
      EmailVerified.emit(tx, caller, { owner: userName });
    });
  }

  private write({ userName, address }: Mail): Promise<Letter | null> {
    return this.db.write(null, async (tx) => {
      const { name } = await lockUser(tx, userName ?? '');
      const link = await tx.findOneBy(MailedLink, { userName: name, purpose: PURPOSE, address });
      if (!link) return null;
      return {
        subject: 'Verify your e-mail address',
        paragraphs: [
          `The account ${name} wants to use this address. If that is you, open this link and sign in:`,
          await makeLink(tx, this.settings.url, link),
          `The link works once, until ${inUtc(link.expiresAt)}. If the account is not yours, ignore this mail.`,
        ],
      };
    });
  }
}

/** Anyone can enter any address, so an account that has not verified one gives it up to the user who has. */
async function takeFromOthers(tx: EntityManager, caller: Caller, email: string): Promise<void> {
  const holder = await tx.findOne(User, { where: { email }, lock: { mode: 'for_no_key_update' } });
  if (!holder || holder.name === caller.name) return;
  if (await isVerified(tx, holder)) throw emailTaken(email);
  await tx.update(User, { name: holder.name }, { email: null });
  // The holder can read this event, and must not learn whose address it is.
  EmailChanged.emit(tx, VERIFIER, { owner: holder.name });
}

async function requireLinksLeft(tx: EntityManager, column: keyof typeof LINKS_A_DAY, value: string): Promise<void> {
  const [{ asked, first }] = await tx.query<[{ asked: number; first: Date | null }]>(
    `SELECT coalesce(sum(causes), 0)::int AS asked, min(queued_at) AS first FROM mails
     WHERE kind = $1 AND ${column} = $2 AND queued_at > now() - interval '1 day'`,
    [PURPOSE, value],
  );
  if (asked >= LINKS_A_DAY[column]) throw new RateLimited('links in one day', Number(first) + DAY_MS - Date.now());
}
