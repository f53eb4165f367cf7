import { z } from 'zod';
import { ownerName, time } from '../../platform/http/fields.js';
import { PageQuery } from '../../platform/http/pages.js';
import { GROUP_ROLES } from '../access/caller.js';

const password = z.string().min(8, 'must be at least 8 characters').max(1000);
const email = z
  .string()
  .trim()
  .toLowerCase()
  .max(254)
  .regex(/^[^\s@]+@[^\s@]+$/, 'must be an e-mail address');

export const NewUser = z.strictObject({ name: ownerName, email, password });

export const EmailChange = z.strictObject({ email });
export const StandingChange = z.strictObject({
  siteAdmin: z.boolean().optional(),
  moderator: z.boolean().optional(),
  disabled: z.boolean().optional(),
});
/** A user and a group have these settings alike. */
export const OwnerSettings = z.strictObject({
  requireVersionBump: z
    .boolean()
    .optional()
    .describe('In every installable that it controls, refuse uploads that change a tool but not its version'),
});
export const UserQuery = PageQuery.extend({ q: z.string().optional().describe('Part of a name or e-mail address') });

export const ProfileView = z
  .object({
    name: z.string(),
    createdAt: time,
    groups: z.array(z.object({ name: z.string(), role: z.enum(GROUP_ROLES) })),
  })
  .meta({ id: 'Profile' });

/** An account is shown only to its user and to site admins. */
export const AccountView = ProfileView.extend({
  email: z.string().nullable(),
  siteAdmin: z.boolean(),
  moderator: z.boolean().describe('May hide, reveal and patrol edits, as site admins may'),
  disabled: z.boolean(),
  hasPassword: z.boolean(),
  providers: z.array(z.string()).describe('The names of the linked providers, such as `github`'),
}).meta({ id: 'Account' });

export const OwnerView = z
  .object({ name: z.string(), kind: z.enum(['user', 'group']), requireVersionBump: z.boolean() })
  .meta({ id: 'Owner' });

export type NewUser = z.infer<typeof NewUser>;
export type EmailChange = z.infer<typeof EmailChange>;
export type StandingChange = z.infer<typeof StandingChange>;
export type OwnerSettings = z.infer<typeof OwnerSettings>;
export type UserQuery = z.infer<typeof UserQuery>;
export type ProfileView = z.infer<typeof ProfileView>;
export type AccountView = z.infer<typeof AccountView>;
export type OwnerView = z.infer<typeof OwnerView>;
