import { z } from 'zod';
import { toSynopsis } from '../../../formats/shed-yml/metadata.js';
import { Finding, installableName } from '../../../platform/http/fields.js';
import { message } from '../../../registry/revisions/publish/publish.schemas.js';
import { REPOSITORY_TYPES } from '../views.schemas.js';

const synopsis = z.string().overwrite(toSynopsis);
const categoryIds = z.union([z.string(), z.array(z.string())]).nullish();

export const RepositoryChange = z.object({
  name: z.string().nullish().describe('Must be the name that it has'),
  type: z.enum(REPOSITORY_TYPES).nullish().describe('Must be the type that it has'),
  synopsis: synopsis.nullish(),
  description: z.string().nullish().describe('The long description'),
  remote_repository_url: z.string().nullish(),
  homepage_url: z.string().nullish(),
  category_ids: categoryIds,
  'category_ids[]': categoryIds,
});

export const NewRepository = RepositoryChange.extend({
  // Planemo would look for it with its capitals, and never find it.
  name: z
    .string()
    .regex(/^[^A-Z]*$/, 'must be in lower case')
    .pipe(installableName),
  type: z.enum(REPOSITORY_TYPES).default('unrestricted'),
  synopsis,
});

export const UploadFields = z.object({ commit_message: message });
export const Uploaded = z.object({
  message: z.string(),
  version: z.string(),
  changeset_revision: z.string().nullable(),
  warnings: z.array(Finding),
});

export const MetadataQuery = z.object({ downloadable_only: z.stringbool().default(true) });
export const RevisionsQuery = z.object({
  downloadable: z.stringbool().optional(),
  malicious: z.stringbool().optional(),
  missing_test_components: z.stringbool().optional(),
  includes_tools: z.stringbool().optional(),
});

export const DownloadQuery = z.object({
  repository_id: z.string(),
  changeset_revision: z.string().default('tip').describe('A changeset id; `default` and `tip` mean the tip'),
  file_type: z.literal('gz', 'must be "gz"').default('gz'),
});

export type RepositoryChange = z.infer<typeof RepositoryChange>;
export type NewRepository = z.infer<typeof NewRepository>;
export type UploadFields = z.infer<typeof UploadFields>;
export type Uploaded = z.infer<typeof Uploaded>;
export type MetadataQuery = z.infer<typeof MetadataQuery>;
export type RevisionsQuery = z.infer<typeof RevisionsQuery>;
export type DownloadQuery = z.infer<typeof DownloadQuery>;
