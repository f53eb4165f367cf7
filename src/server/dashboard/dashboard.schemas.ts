import { z } from 'zod';
import { INSTALLABLE_TYPES } from '../../formats/names.js';
import { InstallableRef } from '../../platform/http/fields.js';
import { PageQuery } from '../../platform/http/pages.js';
import { INSTALLABLE_ROLES } from '../../registry/access/policy.js';

/** The most pressing kind comes first. */
export const CONCERN_KINDS = [
  'token-expiring',
  'review-rejected',
  'source-failed',
  'webhook-paused',
  'suite-outdated',
  'source-paused',
  'held-revisions',
  'private-revisions',
] as const;

export const Concern = z
  .object({
    kind: z.enum(CONCERN_KINDS).describe('Ignore a kind that you do not know'),
    label: z.string().describe('A word or two for people'),
    subject: z.string().describe('What it is about, for people'),
    message: z.string(),
    installable: InstallableRef.optional(),
    source: z.int().optional(),
    webhook: z.int().optional(),
    token: z.object({ id: z.int(), user: z.string(), group: z.string().nullable() }).optional(),
  })
  .meta({ id: 'Concern' });

export const OwnQuery = PageQuery.extend({
  q: z.string().trim().toLowerCase().max(500).default('').describe('A part of `owner/name`'),
});

export const OwnInstallable = z
  .object({
    owner: z.string(),
    name: z.string(),
    type: z.enum(INSTALLABLE_TYPES),
    latest: z.string().nullable(),
    deprecated: z.boolean(),
    role: z.enum(INSTALLABLE_ROLES),
    routes: z
      .array(z.object({ kind: z.enum(['owner', 'hand-over', 'grant']), group: z.string().nullable() }))
      .describe('How you come by the role: yourself, or as a member of that group'),
    concerns: z.array(Concern),
  })
  .meta({ id: 'OwnInstallable' });

export type Concern = z.infer<typeof Concern>;
export type OwnQuery = z.infer<typeof OwnQuery>;
export type OwnInstallable = z.infer<typeof OwnInstallable>;
