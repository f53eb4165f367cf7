import type { EntityManager } from 'typeorm';
import { MailedLink } from '../../accounts/addresses/link.entity.js';
import { markExpiring } from '../../accounts/notices/expiry-notices.js';
import { Mail } from '../../feeds/mail/mail.entity.js';

/** Drops what a backup still owed by mail. Its shed may since have sent those mails, and had those links used. */
export async function forgetOwedMail(tx: EntityManager): Promise<void> {
  await tx.delete(Mail, { status: 'pending' });
  await tx.deleteAll(MailedLink);
  await markExpiring(tx, null);
}
