import { z } from 'zod';
import { KEY_STATUSES } from '../../formats/openpgp/index.js';
import { time } from '../../platform/http/fields.js';

export const NewKey = z.strictObject({ armoredKey: z.string().max(500_000) });

export const KeyView = z
  .object({
    owner: z.string(),
    fingerprint: z.string(),
    status: z.enum(KEY_STATUSES),
    userIds: z.array(z.string()),
    expiresAt: time.nullable(),
    createdAt: time.describe('When it was added here'),
    armoredKey: z.string(),
  })
  .meta({ id: 'Key' });

export type NewKey = z.infer<typeof NewKey>;
export type KeyView = z.infer<typeof KeyView>;
