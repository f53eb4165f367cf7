import { z } from 'zod';
import { revokeTokens, TokensLeft } from '../../registry/auth/auth.schemas.js';
import { NewUser } from '../../registry/users/users.schemas.js';
import { secret } from '../addresses/links.js';

export const Reset = z.strictObject({ secret, password: NewUser.shape.password, revokeTokens });
export const ResetView = TokensLeft.extend({ name: z.string().describe("The account's") }).meta({
  id: 'PasswordReset',
});

export type Reset = z.infer<typeof Reset>;
export type ResetView = z.infer<typeof ResetView>;
