import { z } from 'zod';
import { Author, Work } from '../../formats/citation/work.js';
import { Requirement } from '../../formats/galaxy/contents.js';
import { INSTALLABLE_TYPES, LATEST } from '../../formats/names.js';
import { Finding, RevisionRef, versionSelector } from '../../platform/http/fields.js';

const MAX_SELECTION = 2000;

export const CitationQuery = z.object({ format: z.enum(['bibtex', 'csl', 'cff']).default('bibtex') });

export const Credit = RevisionRef.extend({
  type: z.enum(INSTALLABLE_TYPES),
  repeated: z.boolean().describe('It is elsewhere in the tree in full, so its lists are empty here'),
  authors: z.array(Author),
  references: z.array(Work),
  requirements: z.array(Requirement),
  get members(): z.ZodArray<z.ZodType> {
    return z.array(Credit);
  },
  get dependencies(): z.ZodArray<z.ZodType> {
    return z.array(Credit);
  },
}).meta({ id: 'Credit' });

const EnvironmentFormat = z.enum(['conda', 'docker', 'apptainer']);

export const EnvironmentRequest = z.strictObject({
  revisions: z
    .array(z.strictObject({ owner: z.string(), name: z.string(), version: versionSelector.default(LATEST) }))
    .min(1)
    .max(MAX_SELECTION),
});

export const EnvironmentQuery = z.object({
  format: EnvironmentFormat.default('conda'),
  part: z.coerce.number().int().min(1).optional().describe('One of the conda files, where conflicts make several'),
});

const ToolRef = RevisionRef.extend({ toolId: z.string() }).meta({ id: 'ToolRef' });

export const Environments = z
  .object({
    environments: z.array(
      z.object({
        name: z.string(),
        packages: z.array(z.object({ name: z.string(), version: z.string().nullable() })),
        tools: z.array(ToolRef).describe('Those that run in it'),
      }),
    ),
    conflicts: z.array(
      z.object({ name: z.string(), versions: z.array(z.object({ version: z.string(), tools: z.array(ToolRef) })) }),
    ),
    files: z.array(z.object({ name: z.string(), format: EnvironmentFormat, content: z.string() })),
    warnings: z.array(Finding),
  })
  .meta({ id: 'Environments' });

export const Addresses = z
  .object({
    trs: z.string().nullable().describe('Its URL in GA4GH TRS; null while it is private'),
    workflows: z
      .array(z.object({ name: z.string(), path: z.string(), id: z.string(), url: z.string() }))
      .describe('The TRS id and URL of each of its workflows; none while it is private'),
    oci: z.string().nullable().describe("Its OCI reference; null while it is private, or if the shed's URL has a path"),
  })
  .meta({ id: 'Addresses' });

export type CitationQuery = z.infer<typeof CitationQuery>;
export type EnvironmentRequest = z.infer<typeof EnvironmentRequest>;
export type EnvironmentQuery = z.infer<typeof EnvironmentQuery>;
export type Environments = z.infer<typeof Environments>;
export type Addresses = z.infer<typeof Addresses>;
export type ToolRef = z.infer<typeof ToolRef>;

export interface Credit extends Omit<z.infer<typeof Credit>, 'members' | 'dependencies'> {
  members: Credit[];
  dependencies: Credit[];
}
