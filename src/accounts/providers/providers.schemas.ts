import { z } from 'zod';
import { ownerName, Problem, time } from '../../platform/http/fields.js';
import { SessionView } from '../../registry/auth/auth.schemas.js';
import { NewUser } from '../../registry/users/users.schemas.js';

export const OAuthStart = z.object({
  returnTo: z
    .string()
    .max(1000)
    .regex(/^\/(?![/\\])[^\s#]*$/, 'must be a path on this site')
    .optional()
    .describe('A path to go to afterwards, with `#token=` or `#error=` added. Without it the callback answers in JSON'),
});

export const LinkView = z.object({ url: z.string().describe('Open this in the same browser') });

const ticket = z.string().max(100).describe("The `ticket` of the callback's `pending`");

export const PendingView = z
  .object({
    ticket: z.string().describe('A secret that stands for the identity, once and for 15 minutes'),
    label: z.string().describe('What the provider is called'),
    login: z.string().nullable().describe('What the provider calls the person'),
    heldBy: z.string().nullable().describe('The account that the identity signs in to now'),
    newAccount: z
      .object({
        name: z.string().describe('A name to offer, or an empty one'),
        nameTaken: z.boolean(),
        email: z.string().nullable(),
        emailTaken: z.boolean(),
      })
      .nullable()
      .describe('What a new account could start from, or null if none may be created'),
  })
  .meta({ id: 'PendingIdentity' });

export const CallbackProblem = Problem.extend({ pending: PendingView.optional() });

export const ProviderSignUp = z.strictObject({
  ticket,
  name: ownerName,
  email: NewUser.shape.email.nullish().describe("If left out, the provider's address, unless another account has it"),
});

export const NewIdentity = z.strictObject({
  ticket,
  from: ownerName.optional().describe('The account to take the identity from, which is the `heldBy` of `pending`'),
});

export const IdentityView = z
  .object({
    id: z.int(),
    provider: z.string(),
    label: z.string(),
    issuer: z.string(),
    login: z.string().nullable(),
    usable: z.boolean().describe('False while no provider with this issuer is set up'),
    createdAt: time,
  })
  .meta({ id: 'Identity' });

export const Unlinked = z.object({
  session: SessionView.nullable().describe('Replaces your own session, which the change has ended'),
});

export type OAuthStart = z.infer<typeof OAuthStart>;
export type LinkView = z.infer<typeof LinkView>;
export type PendingView = z.infer<typeof PendingView>;
export type ProviderSignUp = z.infer<typeof ProviderSignUp>;
export type NewIdentity = z.infer<typeof NewIdentity>;
export type IdentityView = z.infer<typeof IdentityView>;
export type Unlinked = z.infer<typeof Unlinked>;
