import { z } from 'zod';
import { time } from '../../platform/http/fields.js';
import { PageQuery } from '../../platform/http/pages.js';

export const AuditQuery = PageQuery.extend({
  actor: z.string().toLowerCase().optional(),
  action: z.string().toLowerCase().optional().describe('Such as `revision.publish`'),
});

export const AuditView = z
  .object({
    id: z.int(),
    at: time,
    actor: z.string(),
    actorKind: z
      .string()
      .describe('`user` for an account, `service` for the shed or a CI job. More kinds may be added'),
    tokenId: z.int().nullable().describe('The API token that was used'),
    action: z.string(),
    owner: z.string().nullable(),
    name: z.string().nullable(),
    version: z.string().nullable(),
    details: z.record(z.string(), z.unknown()),
  })
  .meta({ id: 'AuditRecord' });

export type AuditQuery = z.infer<typeof AuditQuery>;
export type AuditView = z.infer<typeof AuditView>;
