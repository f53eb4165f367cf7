import { z } from 'zod';
import { link, ownerName, prose, time } from '../../platform/http/fields.js';
import { PageQuery } from '../../platform/http/pages.js';
import { GROUP_ROLES } from '../access/caller.js';
import { OwnerSettings } from '../users/users.schemas.js';

const GroupDetails = z.strictObject({ description: prose(5000).optional(), website: link.nullish() });
export const GroupChange = GroupDetails.extend(OwnerSettings.shape);
export const NewGroup = GroupDetails.extend({ name: ownerName });
export const MemberChange = z.strictObject({
  role: z.enum(GROUP_ROLES).default('member'),
  expectedRole: z
    .enum(GROUP_ROLES)
    .nullish()
    .describe('Refuse unless this is their role now. Null stands for no member'),
});
export const GroupQuery = PageQuery.extend({ q: z.string().optional().describe('Part of a name') });

export const MemberView = z.object({ name: z.string(), role: z.enum(GROUP_ROLES) }).meta({ id: 'Member' });

export const GroupView = z
  .object({
    name: z.string(),
    description: z.string(),
    website: z.string().nullable(),
    requireVersionBump: z.boolean(),
    createdAt: time,
    members: z.array(MemberView),
  })
  .meta({ id: 'Group' });

export type GroupChange = z.infer<typeof GroupChange>;
export type NewGroup = z.infer<typeof NewGroup>;
export type MemberChange = z.infer<typeof MemberChange>;
export type GroupQuery = z.infer<typeof GroupQuery>;
export type MemberView = z.infer<typeof MemberView>;
export type GroupView = z.infer<typeof GroupView>;
