import { z } from 'zod';
import { MAIL_STATUSES } from '../../feeds/mail/mail.entity.js';
import { OPTIONAL_NOTICES } from '../../formats/notices.js';
import { time } from '../../platform/http/fields.js';
import { secret } from './links.js';

const muted = z.array(z.enum(OPTIONAL_NOTICES)).max(100).describe('The notices that are turned off');

export const LinkSecret = z.strictObject({ secret });
export const MailboxChange = z.strictObject({ muted });

export const MailboxView = z
  .object({
    email: z.string().nullable(),
    verified: z.boolean().describe('Only a verified address gets notices, and resets the password'),
    verifying: z
      .object({ email: z.string(), expiresAt: time, mail: z.enum(MAIL_STATUSES) })
      .nullable()
      .describe('The link that waits to be used, and how its mail has fared'),
    muted,
  })
  .meta({ id: 'Mailbox' });

export type LinkSecret = z.infer<typeof LinkSecret>;
export type MailboxChange = z.infer<typeof MailboxChange>;
export type MailboxView = z.infer<typeof MailboxView>;
