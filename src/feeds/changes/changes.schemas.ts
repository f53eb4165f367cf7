import { z } from 'zod';
import { InstallableRef, RevisionRef, time } from '../../platform/http/fields.js';
import { PageQuery } from '../../platform/http/pages.js';

export const NOW = 'now';

export const ChangeFilter = z.object({
  owner: z.string().toLowerCase().optional(),
  name: z.string().toLowerCase().optional().describe('Of an installable'),
  tag: z.string().optional().describe('Installables that have this tag today'),
});

export const ChangeQuery = ChangeFilter.extend({
  after: z
    .string()
    .regex(/^(now|\d{1,9})$/, 'must be the cursor of an earlier reply, or "now"')
    .default('0')
    .describe('The `cursor` of an earlier reply, or `now`. By default the feed starts at its beginning'),
  limit: PageQuery.shape.limit,
});

export const ChangeView = z
  .object({
    cursor: z.string().describe('Continues after this change'),
    at: time,
    action: z.string().describe('Such as `revision.publish`; listed in docs/reference/events.md. More may be added'),
    owner: z.string(),
    name: z.string(),
    version: z.string().nullable().describe('Null where the change is to the installable'),
    changeset: z.string().nullable(),
    message: z.string().nullable().describe('The commit message, or the reason for a withdrawal'),
    replacement: RevisionRef.nullable(),
    successor: InstallableRef.nullable(),
  })
  .meta({ id: 'Change' });

export const ChangePage = z
  .object({
    items: z.array(ChangeView).describe('Oldest first'),
    total: z.int().describe('How many changes there are after the cursor that was sent'),
    next: z.string().nullable().describe('The URL of the next page'),
    cursor: z.string().describe('Send it as `after` next time. Its form may change'),
  })
  .meta({ id: 'ChangePage' });

export type ChangeFilter = z.infer<typeof ChangeFilter>;
export type ChangeQuery = z.infer<typeof ChangeQuery>;
export type ChangeView = z.infer<typeof ChangeView>;
export type ChangePage = z.infer<typeof ChangePage>;
