import { z } from 'zod';
import { toSynopsis } from '../../../formats/shed-yml/metadata.js';
import { Finding, installableName } from '../../../platform/http/fields.js';
import { message } from '../../../registry/publishing/publish.schemas.js';
import { REPOSITORY_TYPES, RepositoryDetail } from '../views.schemas.js';

const categoryIds = z.union([z.string(), z.array(z.string())]).nullish();

export const RepositoryChange = z.object({
  name: z.string().nullish().describe('Must be the name that it has'),
  type: z.enum(REPOSITORY_TYPES).nullish().describe('Must be the type that it has'),
  synopsis: z.string().overwrite(toSynopsis).nullish(),
  description: z.string().nullish().describe('The long description'),
  remote_repository_url: z.string().nullish(),
  homepage_url: z.string().nullish(),
  category_ids: categoryIds,
  'category_ids[]': categoryIds,
});

export const NewRepository = RepositoryChange.extend({
  // Capitals are refused, because Planemo would look for the name with them and never find it.
  name: z
    .string()
    .regex(/^[^A-Z]*$/, 'must be in lower case')
    .pipe(installableName),
  type: z.enum(REPOSITORY_TYPES).default('unrestricted'),
});

export const SavedRepository = RepositoryDetail.extend({ warnings: z.array(Finding) });

export const UploadFields = z.object({ commit_message: message });
export const Uploaded = z.object({
  message: z.string(),
  version: z.string(),
  changeset_revision: z.string().nullable(),
  warnings: z.array(Finding),
});

export const MetadataQuery = z.object({ downloadable_only: z.stringbool().default(true) });

export const DownloadQuery = z.object({
  repository_id: z.string(),
  changeset_revision: z.string().default('tip').describe('A changeset id; `default` and `tip` mean the tip'),
  file_type: z.literal('gz', 'must be "gz"').default('gz'),
});

export type RepositoryChange = z.infer<typeof RepositoryChange>;
export type NewRepository = z.infer<typeof NewRepository>;
export type SavedRepository = z.infer<typeof SavedRepository>;
export type UploadFields = z.infer<typeof UploadFields>;
export type Uploaded = z.infer<typeof Uploaded>;
export type MetadataQuery = z.infer<typeof MetadataQuery>;
export type DownloadQuery = z.infer<typeof DownloadQuery>;
