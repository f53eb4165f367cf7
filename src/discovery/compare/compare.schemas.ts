import { z } from 'zod';

const versionChange = { from: z.string().nullable(), to: z.string().nullable() };

export const Comparison = z
  .object({
    from: z.string(),
    to: z.string(),
    files: z.array(
      z.object({
        path: z.string(),
        change: z.enum(['added', 'removed', 'modified']),
        executable: z.boolean().nullable().describe('The new executable bit, if that changed'),
        binary: z.boolean(),
        patch: z.string().nullable().describe('A unified diff; null for a binary file or a very large change'),
      }),
    ),
    tools: z.array(z.object({ id: z.string(), ...versionChange })).describe('Those that changed, with their versions'),
    pins: z.array(z.object({ owner: z.string(), name: z.string(), ...versionChange })),
  })
  .meta({ id: 'Comparison' });

export type Comparison = z.infer<typeof Comparison>;
