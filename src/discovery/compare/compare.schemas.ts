import { z } from 'zod';

const versionChange = { from: z.string().nullable(), to: z.string().nullable() };

const LineEnds = z.enum(['LF', 'CRLF', 'CR', 'mixed']);

export const CompareQuery = z.object({
  oldFirst: z.stringbool().default(false).describe('Go from the lower version to the higher, whichever is named first'),
  ignoreLineEnds: z.stringbool().default(false).describe('Make the patches as if every line ended in LF'),
});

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
        lineEnds: z.object({ from: LineEnds, to: LineEnds }).optional().describe('Given if their kind changed'),
        only: z.enum(['line-ends', 'encoding']).optional().describe('Given if the text is otherwise the same'),
        patch: z.string().nullable().describe('A unified diff; null for a binary file or a very large change'),
      }),
    ),
    tools: z.array(z.object({ id: z.string(), ...versionChange })).describe('Those that changed, with their versions'),
    pins: z.array(z.object({ owner: z.string(), name: z.string(), ...versionChange })),
  })
  .meta({ id: 'Comparison' });

export type LineEnds = z.infer<typeof LineEnds>;
export type CompareQuery = z.infer<typeof CompareQuery>;
export type Comparison = z.infer<typeof Comparison>;
