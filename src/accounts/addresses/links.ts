/** Whoever makes, uses or ends a link holds the lock of its user's row, so those take turns. */
import { randomBytes } from 'node:crypto';
import { type EntityManager, MoreThan } from 'typeorm';
import { z } from 'zod';
import { ShedError } from '../../formats/errors/shed-error.js';
import { sha256Of } from '../../formats/files.js';
import { lockUser } from '../../registry/owners/owners.js';
import { MailedLink } from './link.entity.js';

type Purpose = MailedLink['purpose'];

export const secret = z.string().trim().max(200).describe('What follows the `#` in the link');

/** Stores a link, and returns its URL. Browsers send no fragment, so the secret gets into no server's log. */
export async function makeLink(tx: EntityManager, shedUrl: string, link: Omit<MailedLink, 'hash'>): Promise<string> {
  const made = randomBytes(20).toString('hex');
  await putLink(tx, { ...link, hash: sha256Of(made) });
  return `${shedUrl}/${link.purpose}#${made}`;
}

export async function putLink(tx: EntityManager, link: MailedLink): Promise<void> {
  await tx.upsert(MailedLink, link, ['userName', 'purpose']);
}

export async function findLink(db: EntityManager, purpose: Purpose, given: string): Promise<MailedLink> {
  const link = await db.findOneBy(MailedLink, { purpose, hash: sha256Of(given), expiresAt: MoreThan(new Date()) });
  if (!link)
    throw new ShedError('invalid-link', 'This link has been used, has expired, or was replaced by a newer one.');
  return link;
}

/** Locks the link's user, and ends the link. Of two uses at once, the second finds it gone. */
export async function useLink(tx: EntityManager, purpose: Purpose, given: string): Promise<MailedLink> {
  const { userName } = await findLink(tx, purpose, given);
  await lockUser(tx, userName);
  const link = await findLink(tx, purpose, given);
  await tx.delete(MailedLink, { userName, purpose });
  return link;
}
