import { z } from 'zod';
import { isMailable } from '../../formats/mail-address.js';
import { time } from '../../platform/http/fields.js';
import { PageQuery } from '../../platform/http/pages.js';
import { MAIL_STATUSES } from './mail.entity.js';

export const mailAddress = z
  .string()
  .trim()
  .toLowerCase()
  .max(254)
  .refine(isMailable, 'must be an e-mail address, such as name@example.org');

export const Addressed = z.strictObject({ email: mailAddress });
export const MailQuery = PageQuery.extend({ status: z.enum(MAIL_STATUSES).optional() });

export const MailView = z
  .object({
    id: z.int(),
    kind: z.string(),
    email: z.string(),
    causes: z.int().describe('How many events or requests it stands for'),
    status: z.enum(MAIL_STATUSES).describe('`sent` means that the SMTP server took it'),
    attempts: z.int(),
    error: z.string().nullable().describe('Why its last attempt failed'),
    queuedAt: time,
    nextAttemptAt: time.nullable(),
  })
  .meta({ id: 'Mail' });

export type Addressed = z.infer<typeof Addressed>;
export type MailQuery = z.infer<typeof MailQuery>;
export type MailView = z.infer<typeof MailView>;
