import { z } from 'zod';
import { KEY_STATUSES } from '../../../formats/openpgp/index.js';
import { time } from '../../../platform/http/fields.js';

export const SignatureFields = z.strictObject({ signature: z.string().optional() });

export const SignatureQuery = z.object({
  fingerprint: z.string().toUpperCase().optional().describe('Whose; by default the first that is still valid'),
});

export const SignatureView = z
  .object({
    fingerprint: z.string().describe('Of the primary key'),
    signer: z.string().describe('The user or group whose key it is'),
    status: z
      .enum(KEY_STATUSES)
      .describe('Today. `revoked` is said of the key or subkey that signed, `expired` of it or of the signature'),
    signatureExpired: z.boolean().describe('The signature itself has expired, whatever the state of the key'),
    signedAt: time,
    expiresAt: time.nullable().describe('Of the signature itself'),
    addedBy: z.string(),
    armored: z.string(),
  })
  .meta({ id: 'Signature' });

export type SignatureQuery = z.infer<typeof SignatureQuery>;
export type SignatureView = z.infer<typeof SignatureView>;
