/** GA4GH TRS 2.0.1, without the three fields that it added to 2.0.0: trs-cli refuses a reply that has one. */
import { z } from 'zod';

const MAX_LIMIT = 1000;
const MAX_INT32 = 2 ** 31 - 1;

const filter = (description: string): z.ZodOptional<z.ZodString> => z.string().optional().describe(description);
const flag = z.stringbool({ truthy: ['true'], falsy: ['false'] });
const count = z.coerce.number(`must be a whole number from 0 to ${MAX_INT32}`).int().min(0).max(MAX_INT32);

export const ToolsQuery = z.object({
  id: filter('`owner~name`, `owner~name~tool`, or `owner~name~workflow~id`'),
  alias: filter('One of its aliases'),
  toolClass: filter("The class's name or id"),
  descriptorType: z.enum(['GALAXY', 'CWL', 'WDL', 'NFL', 'SMK']).optional(),
  registry: filter('The host of one of its container images'),
  organization: filter('The owner'),
  name: filter('Part of its name, or of the name of one of its workflows, images or packages'),
  toolname: filter('Part of its name, or of the name or id of one of its tools or workflows'),
  description: filter("Words, as in the shed's own search"),
  author: filter("Part of the owner's name, or of a creator's"),
  checker: flag.optional().describe('There are no checker workflows, so `true` finds nothing'),
  offset: count.default(0),
  limit: count
    .transform((limit) => Math.min(limit, MAX_LIMIT))
    .default(MAX_LIMIT)
    .describe(`No more than ${MAX_LIMIT} are given`),
});

export const FilesQuery = z.object({
  format: z.enum(['zip']).optional(),
  checksums: flag.default(false).describe("Add each file's checksum. Not part of TRS"),
});

const Checksum = z.object({ type: z.literal('sha-256'), checksum: z.string() }).meta({ id: 'TrsChecksum' });

export const ToolClass = z
  .object({ id: z.string(), name: z.string(), description: z.string() })
  .meta({ id: 'TrsToolClass' });

const Image = z.object({
  image_type: z.enum(['Docker', 'Singularity', 'Conda']),
  image_name: z.string(),
  registry_host: z.string().optional(),
  checksum: z.array(Checksum).optional(),
});

export const ToolVersion = z
  .object({
    id: z.string().describe('The version, written as an OCI tag'),
    name: z.string().describe('The version'),
    url: z.string(),
    author: z.array(z.string()),
    is_production: z.boolean().describe('It will always be the same files, and is not yanked'),
    images: z.array(Image),
    descriptor_type: z.array(z.literal('GALAXY')),
    containerfile: z.boolean(),
    meta_version: z.string().describe("The archive's sha256"),
    verified: z.boolean(),
    signed: z.boolean(),
    included_apps: z.array(z.string()),
  })
  .meta({ id: 'TrsToolVersion' });

export const Tool = z
  .object({
    id: z.string(),
    url: z.string(),
    aliases: z.array(z.string()),
    organization: z.string(),
    name: z.string(),
    toolclass: ToolClass,
    description: z.string(),
    meta_version: z.string().describe('The time of its last change'),
    has_checker: z.boolean(),
    versions: z.array(ToolVersion).describe('The lowest first'),
  })
  .meta({ id: 'TrsTool' });

export const FileWrapper = z
  .object({
    content: z.string().optional().describe('Missing if the file is binary or large'),
    checksum: z.array(Checksum).describe('Of the bytes at `url`'),
    url: z.string().optional().describe('Missing from a Containerfile that is made for one tool'),
  })
  .meta({ id: 'TrsFileWrapper' });

export const ToolFile = z
  .object({
    path: z.string(),
    file_type: z.enum(['TEST_FILE', 'PRIMARY_DESCRIPTOR', 'SECONDARY_DESCRIPTOR', 'CONTAINERFILE', 'OTHER']),
    checksum: Checksum.optional(),
  })
  .meta({ id: 'TrsToolFile' });

export const ServiceInfo = z.object({
  id: z.string(),
  name: z.string(),
  type: z.object({ group: z.string(), artifact: z.string(), version: z.string() }),
  description: z.string(),
  organization: z.object({ name: z.string(), url: z.string() }),
  documentationUrl: z.string(),
  version: z.string(),
});

export const TrsError = z.object({ code: z.int(), message: z.string() }).meta({ id: 'TrsError' });

export type ToolsQuery = z.infer<typeof ToolsQuery>;
export type FilesQuery = z.infer<typeof FilesQuery>;
export type Checksum = z.infer<typeof Checksum>;
export type ToolClass = z.infer<typeof ToolClass>;
export type Image = z.infer<typeof Image>;
export type ToolVersion = z.infer<typeof ToolVersion>;
export type Tool = z.infer<typeof Tool>;
export type FileWrapper = z.infer<typeof FileWrapper>;
export type ToolFile = z.infer<typeof ToolFile>;
export type ServiceInfo = z.infer<typeof ServiceInfo>;
