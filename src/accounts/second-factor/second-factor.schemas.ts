import { z } from 'zod';
import { ownerName, time } from '../../platform/http/fields.js';
import { GROUP_ROLES } from '../../registry/access/caller.js';
import { code, revokeTokens, SignInChanged } from '../../registry/auth/auth.schemas.js';

export const SecondFactorView = z
  .object({
    since: time.nullable().describe('When it was turned on or moved to another app. Null while it is off'),
    recoveryCodesLeft: z.int(),
    requiredBy: z.array(z.object({ group: z.string(), suspendedAt: time.nullable() })),
  })
  .meta({ id: 'SecondFactor' });

export const SetupView = z.object({
  secret: z.string().describe('The key, in base 32'),
  uri: z.string().describe('The same as an `otpauth:` URI, for a QR code'),
});

export const TurnOn = z.strictObject({
  secret: z.string().regex(/^[A-Z2-7]{32}$/, 'must be the secret of a setup'),
  code: code.describe('The code that the app shows for this secret'),
  currentCode: code.optional().describe('To replace a factor: one of its codes, or a recovery code'),
  revokeTokens,
});

export const Proof = z.strictObject({ code });

const recoveryCodes = z.array(z.string()).describe('Each works once in place of a code. They are shown only now');
export const TurnedOn = SignInChanged.extend({ recoveryCodes });
export const TurnedOff = SignInChanged.pick({ session: true });
export const NewRecoveryCodes = TurnedOff.extend({ recoveryCodes });

export const Removed = z.object({
  suspendedIn: z.array(z.string()).describe('The groups that this suspended them in'),
});

export const RequirementChange = z.strictObject({
  required: z.boolean(),
  suspend: z
    .array(ownerName)
    .default([])
    .describe('The members who may be suspended. The change is refused if anyone else lacks a second factor'),
});

const MemberProtection = z.object({
  name: z.string(),
  role: z.enum(GROUP_ROLES),
  exposed: z.boolean().describe('Whether they have a password, and no second factor'),
  secondFactorSince: time.nullable(),
  suspended: z.boolean(),
  newCredentials: z
    .array(z.object({ id: z.string(), kind: z.enum(['provider', 'token']), createdAt: time }))
    .describe('The providers and API tokens that were added during the suspension. Empty while the member is exposed'),
});

export const Confirmation = z.strictObject({
  accept: z
    .string()
    .optional()
    .describe(
      "The ids of the member's `newCredentials`, with commas between. The request is refused if any is missing",
    ),
});

export const RequirementView = z
  .object({ required: z.boolean(), members: z.array(MemberProtection) })
  .meta({ id: 'SecondFactorRequirement' });

export type SecondFactorView = z.infer<typeof SecondFactorView>;
export type SetupView = z.infer<typeof SetupView>;
export type TurnOn = z.infer<typeof TurnOn>;
export type Proof = z.infer<typeof Proof>;
export type TurnedOn = z.infer<typeof TurnedOn>;
export type TurnedOff = z.infer<typeof TurnedOff>;
export type NewRecoveryCodes = z.infer<typeof NewRecoveryCodes>;
export type Removed = z.infer<typeof Removed>;
export type RequirementChange = z.infer<typeof RequirementChange>;
export type Confirmation = z.infer<typeof Confirmation>;
export type MemberProtection = z.infer<typeof MemberProtection>;
export type RequirementView = z.infer<typeof RequirementView>;
