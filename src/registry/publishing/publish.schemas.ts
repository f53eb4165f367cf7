import { z } from 'zod';
import { failOnProblem } from '../../formats/errors/fail-on.js';
import { ShedError } from '../../formats/errors/shed-error.js';
import { LATEST, MAX_MESSAGE_LENGTH } from '../../formats/names.js';
import {
  anyInstallableName,
  anyOwnerName,
  checked,
  newVersion,
  prose,
  versionSelector,
} from '../../platform/http/fields.js';
import { refuseOversized } from '../../platform/http/validation.js';
import { RecordChange } from '../installables/installables.schemas.js';
import { RevisionView } from '../revisions/revisions.schemas.js';

const MAX_PINS = 5000;
// A checksum may come alone, or as sha256sum, `shasum --tag`, `openssl dgst` or a container registry prints it.
const CHECKSUM = /^\\?(?:(?:sha256:)?([0-9a-f]{64})(?:[ \t].*)?|sha(?:2-)?256 ?\(.*\) ?= ([0-9a-f]{64}))$/;

export const message = prose(MAX_MESSAGE_LENGTH).default('').describe('The commit message');

export const failOn = z
  .array(checked(failOnProblem))
  .max(100)
  .optional()
  .describe('Codes of warnings, or `any`. Such a warning refuses the publish, unless that changes nothing');

/** Every request that can make a revision public has these fields. */
export const previewed = {
  dryRun: z.boolean().default(false).describe('Report what would happen, and store nothing'),
  preview: z
    .string()
    .max(100)
    .optional()
    .describe("A dry run's `preview`. The request is refused if it would now do something else"),
};

/** Every reply to such a request has these. */
export const previewing = {
  dryRun: z.boolean(),
  preview: z.string().optional().describe('Only a dry run has one. Send it with the real request, to get just this'),
};

export const PinRequest = z
  .strictObject({
    owner: anyOwnerName,
    name: anyInstallableName,
    version: versionSelector.nullish().transform((given) => given ?? LATEST),
  })
  .meta({ id: 'PinRequest' });

export const PinRequests = z.array(PinRequest).max(MAX_PINS);

export const jsonText = z.string().transform((text, context): unknown => {
  try {
    const value: unknown = JSON.parse(text);
    refuseOversized(value);
    return value;
  } catch (error) {
    if (error instanceof ShedError) throw error;
    context.addIssue('must be JSON');
    return z.NEVER;
  }
});

/** An upload's form has these text fields beside its files. */
export const UploadFields = z.strictObject({
  version: newVersion.optional().describe('By default it is derived from the files'),
  message,
  sha256: z
    .string()
    .trim()
    .toLowerCase()
    .regex(CHECKSUM, 'must be 64 hexadecimal digits')
    .transform((text) => CHECKSUM.exec(text)?.slice(1).join(''))
    .optional()
    .describe('Of the archive; checked against the bytes that arrive'),
  signature: z.string().optional(),
  public: z.stringbool().default(true),
  dryRun: z.stringbool().default(false).describe('Report what would happen, and store nothing'),
  preview: previewed.preview,
  failOn: z
    .string()
    .transform((text): string[] | undefined => text.split(',').map((code) => code.trim()))
    .pipe(failOn)
    .optional()
    .describe(`${failOn.description ?? ''}. Separate them with commas`),
  statement: jsonText
    .pipe(RecordChange.pick({ synopsis: true, homepage: true, sourceUrl: true, license: true }))
    .optional()
    .describe("JSON, `{synopsis, homepage, sourceUrl, license}`: what the revision keeps in place of the record's"),
  pins: jsonText
    .pipe(PinRequests)
    .default([])
    .describe('JSON, `[{owner, name, version}]`: what to pin members and dependencies to, whatever the files say'),
});

export const Release = z.strictObject({
  message: message.describe('In place of the private one'),
  failOn,
  ...previewed,
});

export const Published = RevisionView.extend({
  outcome: z
    .enum(['created', 'released', 'unchanged'])
    .describe('`released`: it existed as a private revision, and is now public'),
  ...previewing,
}).meta({ id: 'Published' });

export type Release = z.infer<typeof Release>;
export type Published = z.infer<typeof Published>;
