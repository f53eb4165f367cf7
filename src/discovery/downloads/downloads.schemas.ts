import { z } from 'zod';
import { INSTALLABLE_TYPES } from '../../formats/names.js';
import { PageQuery } from '../../platform/http/pages.js';

export const DownloadsQuery = z.object({ days: z.coerce.number().int().min(1).max(3660).default(90) });

export const DownloadsView = z
  .object({
    total: z.int(),
    days: z.array(z.object({ day: z.iso.date(), count: z.int() })).describe('The recent days that had any, in UTC'),
    versions: z.array(z.object({ version: z.string(), count: z.int() })).describe('Of all time'),
    citations: z.int().describe('Requests for a citation, of all time'),
    environments: z.int().describe('Requests for an environment, of all time'),
  })
  .meta({ id: 'Downloads' });

const day = z.iso
  .date({ error: 'must be a date, such as 2026-01-31', abort: true })
  .refine((text) => text >= '1900', 'must not be before 1900');

const Span = z.object({ from: z.iso.date(), to: z.iso.date(), by: z.enum(['day', 'month', 'year']) });

export const SpanQuery = z.object({
  from: day.optional().describe('The first day, in UTC. By default the span is a year long'),
  to: day.optional().describe('The last day, which counts too. By default today'),
  by: Span.shape.by.optional().describe('The length of a period. By default it suits the span'),
});

export const InstallableDownloadsQuery = PageQuery.extend(SpanQuery.omit({ by: true }).shape);

export const CsvQuery = SpanQuery.extend({
  rows: z
    .enum(['installables', 'periods', 'both'])
    .default('installables')
    .describe('`both`: a row for each installable and period that had a download'),
});

export const OwnerDownloads = Span.extend({
  owner: z.string(),
  total: z.int(),
  periods: z
    .array(z.object({ from: z.iso.date(), to: z.iso.date(), count: z.int() }))
    .describe('All of them, the oldest first. The first and the last are cut to the span'),
}).meta({ id: 'OwnerDownloads' });

export const InstallableDownloads = z
  .object({
    owner: z.string(),
    name: z.string(),
    type: z.enum(INSTALLABLE_TYPES),
    synopsis: z.string(),
    count: z.int(),
  })
  .meta({ id: 'InstallableDownloads' });

export type Span = z.infer<typeof Span>;
export type SpanQuery = z.infer<typeof SpanQuery>;
export type InstallableDownloadsQuery = z.infer<typeof InstallableDownloadsQuery>;
export type CsvQuery = z.infer<typeof CsvQuery>;
export type OwnerDownloads = z.infer<typeof OwnerDownloads>;
export type InstallableDownloads = z.infer<typeof InstallableDownloads>;
export type DownloadsQuery = z.infer<typeof DownloadsQuery>;
export type DownloadsView = z.infer<typeof DownloadsView>;
