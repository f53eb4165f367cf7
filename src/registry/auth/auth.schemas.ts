import { z } from 'zod';
import { anyOwnerName, line, time } from '../../platform/http/fields.js';
import { PageQuery } from '../../platform/http/pages.js';
import { SCOPES } from '../access/caller.js';
import { AccountView, NewUser } from '../users/users.schemas.js';

export const code = z.string().max(100).describe('A code of the authenticator app, or a recovery code');
export const revokeTokens = z.boolean().optional().describe('Revoke the API tokens that would otherwise remain');

export const Login = z.strictObject({
  name: z.string().max(254).describe('A user name or an e-mail address'),
  password: z.string().max(1000),
  code: code.optional(),
});

export const Logout = z.strictObject({
  everywhere: z.boolean().default(false).describe('End all your sessions, and the tokens that end with the password'),
});

export const SessionView = z
  .object({ token: z.string().describe('A JWT'), name: z.string(), expiresAt: time })
  .meta({ id: 'Session' });

const installablePattern = z
  .string()
  .toLowerCase()
  .regex(/^[a-z0-9._-]+\/([a-z0-9_-]+|\*)$/, 'must be owner/name or owner/*');

export const NewToken = z.strictObject({
  name: line(100).min(1, 'cannot be empty'),
  scopes: z.array(z.enum(SCOPES)).min(1, 'needs at least one scope').default(['read', 'publish']),
  installables: z.array(installablePattern).min(1).max(500).nullish().describe('`owner/name` or `owner/*`'),
  group: anyOwnerName.nullish().describe('A group to act for'),
  expiresAt: z.iso.datetime({ offset: true }).optional().describe('In 90 days, unless given'),
  endsWithPassword: z.boolean().default(false).describe('Whether a change of password ends it, as it ends sessions'),
});

export const TokenView = z
  .object({
    id: z.int(),
    name: z.string(),
    user: z.string(),
    group: z.string().nullable(),
    scopes: z.array(z.enum(SCOPES)),
    installables: z.array(z.string()).nullable(),
    endsWithPassword: z.boolean(),
    createdAt: time,
    expiresAt: time,
    lastUsedAt: time.nullable().describe('To the hour'),
  })
  .meta({ id: 'Token' });

export const IssuedToken = TokenView.extend({ token: z.string().describe('The secret, shown only now') });

export const PasswordChange = z.strictObject({
  password: NewUser.shape.password,
  currentPassword: z.string().optional().describe('Needed unless a site admin resets the password of someone else'),
  code: code.optional(),
  revokeTokens,
});

export const TokensLeft = z.object({
  remainingTokens: z.array(TokenView).describe('The API tokens that go on working'),
  revokedTokens: z.array(TokenView),
});

export const SignInChanged = TokensLeft.extend({
  session: SessionView.nullable().describe('Replaces your own session, which the change has ended'),
}).meta({ id: 'SignInChanged' });

export const TokenQuery = PageQuery.extend({
  lasting: z.stringbool().optional().describe('Only those that would go on working after a change of password'),
});

export const MeView = AccountView.extend({
  token: TokenView.nullable().describe('The API token that was sent, if it was one'),
  suspendedIn: z.array(z.string()).describe('The groups whose rights you lack, because they require a second factor'),
}).meta({ id: 'Me' });

export type MeView = z.infer<typeof MeView>;
export type PasswordChange = z.infer<typeof PasswordChange>;
export type TokensLeft = z.infer<typeof TokensLeft>;
export type SignInChanged = z.infer<typeof SignInChanged>;
export type TokenQuery = z.infer<typeof TokenQuery>;
export type Login = z.infer<typeof Login>;
export type Logout = z.infer<typeof Logout>;
export type SessionView = z.infer<typeof SessionView>;
export type NewToken = z.infer<typeof NewToken>;
export type TokenView = z.infer<typeof TokenView>;
export type IssuedToken = z.infer<typeof IssuedToken>;
