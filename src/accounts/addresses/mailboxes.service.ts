import { Injectable } from '@nestjs/common';
import { Any, type EntityManager, MoreThan } from 'typeorm';
import { Mail } from '../../feeds/mail/mail.entity.js';
import { Outbox } from '../../feeds/mail/outbox.js';
import { OPTIONAL_NOTICES } from '../../formats/notices.js';
import { Database } from '../../platform/database/database.js';
import type { Actor } from '../../platform/database/events.js';
import { insertUnlessTaken, updateIfChanged } from '../../platform/database/rows.js';
import type { Caller } from '../../registry/access/caller.js';
import { EmailChanged, PasswordChanged, UserUpdated } from '../../registry/events.js';
import { User } from '../../registry/owners/owner.entities.js';
import { Mailbox } from '../notices/notices.entities.js';
import { byWhom, quoted } from '../notices/notifier.js';
import { NoticesChosen } from './addresses.events.js';
import type { MailboxChange, MailboxView } from './addresses.schemas.js';
import { MailedLink } from './link.entity.js';

export function isVerified(db: EntityManager, { name, email }: User): Promise<boolean> {
  return email === null ? Promise.resolve(false) : db.existsBy(Mailbox, { userName: name, verifiedAddress: email });
}

/** Keeps the state of each user's address true. It listens even without mail, which may be turned on again. */
@Injectable()
export class MailboxesService {
  constructor(
    private readonly db: Database,
    private readonly outbox: Outbox,
  ) {
    db.events.on([EmailChanged], async (tx, events) => {
      for (const { actor, subject } of events) await this.leaveOldAddress(tx, actor, subject.owner);
    });
    db.events.on([EmailChanged, PasswordChanged], endLinks);
    db.events.on([UserUpdated], (tx, events) =>
      endLinks(
        tx,
        events.filter(({ details }) => details.disabled),
      ),
    );
  }

  async view(userName: string): Promise<MailboxView> {
    const db = this.db.manager;
    const user = await db.findOneByOrFail(User, { name: userName });
    const kind = 'verify-address';
    const link = await db.findOneBy(MailedLink, { userName, purpose: kind, expiresAt: MoreThan(new Date()) });
    const mail = link && (await db.findOne(Mail, { where: { userName, kind }, order: { queuedAt: 'DESC' } }));
    return {
      email: user.email,
      verified: await isVerified(db, user),
      verifying: link && mail && { email: link.address, expiresAt: link.expiresAt.toISOString(), mail: mail.status },
      muted: (await db.findOneBy(Mailbox, { userName }))?.muted ?? [],
    };
  }

  async change(caller: Caller, userName: string, change: MailboxChange): Promise<MailboxView> {
    const muted = OPTIONAL_NOTICES.filter((notice) => change.muted.includes(notice));
    await this.db.write(caller, async (tx) => {
      await insertUnlessTaken(tx, Mailbox, { userName });
      if (await updateIfChanged(tx, Mailbox, { userName }, { muted })) {
        NoticesChosen.emit(tx, caller, { owner: userName }, { muted });
      }
    });
    return this.view(userName);
  }

  /** If the verified address is no longer the account's, it stops being verified and gets a last notice. */
  async leaveOldAddress(tx: EntityManager, actor: Actor, userName: string): Promise<void> {
    const { email } = await tx.findOneByOrFail(User, { name: userName });
    const address = (await tx.findOneBy(Mailbox, { userName }))?.verifiedAddress;
    if (!address || address === email) return;
    await tx.update(Mailbox, { userName }, { verifiedAddress: null });
    const line = `The address was ${email === null ? 'removed' : `changed to ${quoted(email)}`} ${byWhom(actor)}.`;
    await this.outbox.queue(tx, [{ kind: 'address', address, userName, line }]);
  }
}

async function endLinks(tx: EntityManager, events: { subject: { owner: string } }[]): Promise<void> {
  if (events.length > 0) await tx.delete(MailedLink, { userName: Any(events.map(({ subject }) => subject.owner)) });
}
