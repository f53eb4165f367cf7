import { z } from 'zod';
import { InstallableRef } from '../../platform/http/fields.js';

export const OwnerHandOver = z
  .object({
    controller: z.string().describe('Who controls the installables now'),
    admin: z.string().nullable().describe('The user who was made an admin of the group'),
    installables: z.array(InstallableRef).describe('Those that are no longer read-only'),
  })
  .meta({ id: 'OwnerHandOver' });

export type OwnerHandOver = z.infer<typeof OwnerHandOver>;
