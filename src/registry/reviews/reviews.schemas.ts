import { z } from 'zod';
import { Finding, newVersion } from '../../platform/http/fields.js';
import { PageQuery } from '../../platform/http/pages.js';
import { extendedView } from '../installables/installable-views.js';
import { REVIEW_STATES } from '../installables/installable.entities.js';
import { previewed, previewing } from '../publishing/publish.schemas.js';

export const ReviewQuery = PageQuery.extend({
  state: z.enum(REVIEW_STATES).optional(),
  owner: z.string().toLowerCase().optional(),
});

const HeldRevision = z.strictObject({
  version: newVersion,
  sha256: z.string().max(64).optional().describe('Of the archive that was read, since a version can be used again'),
});

export const Approval = z.strictObject({
  revisions: z
    .array(HeldRevision)
    .max(5000)
    .optional()
    .describe('The held revisions to make public; by default all. The others become ordinary private revisions'),
  ...previewed,
});

export const Review = extendedView('Review', {
  held: z.array(z.string()).describe('The versions that wait for the approval, oldest first'),
});

export const Approved = extendedView('Approved', {
  outcome: z.enum(['approved', 'unchanged']).describe('`unchanged`: it was public already'),
  released: z.array(z.object({ heldAs: z.string(), version: z.string(), warnings: z.array(Finding) })),
  keptPrivate: z
    .array(z.string())
    .describe('The versions that are rejected, or were held but are not named or are quarantined'),
  ...previewing,
});

export type ReviewQuery = z.infer<typeof ReviewQuery>;
export type Approval = z.infer<typeof Approval>;
export type Review = z.infer<typeof Review>;
export type Approved = z.infer<typeof Approved>;
