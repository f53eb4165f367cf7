import { z } from 'zod';
import { LATEST } from '../../../formats/names.js';
import { installableName, newVersion, ownerName, prose, versionSelector } from '../../../platform/http/fields.js';
import { RevisionView } from '../revisions.schemas.js';

const MAX_PINS = 5000;

export const message = prose(10_000).default('').describe('The commit message');

export const PinRequest = z
  .strictObject({
    owner: ownerName,
    name: installableName,
    version: versionSelector.nullish().transform((given) => given ?? LATEST),
  })
  .meta({ id: 'PinRequest' });

export const PinRequests = z.array(PinRequest).max(MAX_PINS);

const jsonText = z.string().transform((text, context): unknown => {
  try {
    return JSON.parse(text);
  } catch {
    context.addIssue('must be JSON');
    return z.NEVER;
  }
});

/** The text fields of an upload. */
export const UploadFields = z.strictObject({
  version: newVersion.optional().describe('By default it is derived from the files'),
  message,
  sha256: z
    .string()
    .trim()
    .toLowerCase()
    .regex(/^[0-9a-f]{64}$/, 'must be 64 hexadecimal digits')
    .optional()
    .describe('Of the archive; checked against the bytes that arrive'),
  signature: z.string().optional(),
  public: z.stringbool().default(true),
  dryRun: z.stringbool().default(false).describe('Report what would happen, and store nothing'),
  pins: jsonText
    .pipe(PinRequests)
    .default([])
    .describe('JSON, `[{owner, name, version}]`: what to pin members and dependencies to, whatever the files say'),
});

export const Published = RevisionView.extend({
  outcome: z
    .enum(['created', 'released', 'unchanged'])
    .describe('`released`: it existed as a private revision, and is now public'),
  dryRun: z.boolean(),
}).meta({ id: 'Published' });

export type Published = z.infer<typeof Published>;
