import { z } from 'zod';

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

export type DownloadsQuery = z.infer<typeof DownloadsQuery>;
export type DownloadsView = z.infer<typeof DownloadsView>;
