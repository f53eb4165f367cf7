import { z } from 'zod';
import { CI_PROVIDERS } from '../../platform/config/issuers.js';
import { anyOwnerName, line, time } from '../../platform/http/fields.js';

const providerId = z
  .string()
  .trim()
  .regex(/^[1-9]\d{0,19}$/, 'must be a number');

export const NewTrust = z
  .strictObject({
    provider: z.enum(CI_PROVIDERS),
    repository: line(500).describe("Such as `my-lab/tools`, on the provider's first site; or the repository's URL"),
    workflow: line(255).optional().describe('A file in `.github/workflows`, or a path in GitLab: `.gitlab-ci.yml`'),
    environment: line(255).min(1, 'cannot be empty').nullish().describe('Only jobs in this environment'),
    ref: line(255)
      .regex(
        /^refs\/(heads|tags)\/([^\s*]+\*?|\*)$/,
        'must name a branch or tag, without spaces and with * only at the end. In full, that is refs/heads/NAME or refs/tags/NAME',
      )
      .nullish()
      .describe('Only jobs on this branch or tag, such as `refs/heads/main` or `refs/tags/v*`'),
    installables: z
      .array(
        z
          .string()
          .toLowerCase()
          .regex(/^([a-z0-9._-]{1,255}\/)?[a-z0-9_-]{1,80}$/, 'must be name or owner/name'),
      )
      .min(1)
      .max(500)
      .nullish()
      .describe('Only these, as `name` or `owner/name`. They need not exist yet'),
    repositoryId: providerId.optional().describe('The shed looks both ids up, unless both are given'),
    namespaceId: providerId.optional().describe('Of the user, organization or group that owns the repository'),
  })
  .refine(({ repositoryId, namespaceId }) => !repositoryId === !namespaceId, {
    error: "Give both the repository's id and its namespace's, or neither",
  });

export const TrustView = z
  .object({
    id: z.int(),
    owner: z.string(),
    provider: z.enum(CI_PROVIDERS),
    site: z.string(),
    repository: z.string(),
    repositoryId: z.string(),
    namespaceId: z.string(),
    workflow: z.string(),
    environment: z.string().nullable(),
    ref: z.string().nullable(),
    installables: z.array(z.string()).nullable(),
    addedBy: z.string(),
    suspended: z.boolean().describe('Whoever added it could not do so now. Adding it again takes it over'),
    createdAt: time,
    lastUsedAt: time.nullable(),
  })
  .meta({ id: 'Trust' });

export const TrustSettingsChange = z.strictObject({
  trustedOnly: z.boolean().describe('Whether only trusted jobs may publish what the owner controls'),
});

export const TrustSettings = z
  .object({
    ...TrustSettingsChange.shape,
    sites: z.array(z.object({ provider: z.enum(CI_PROVIDERS), url: z.string() })).describe('Those that can be trusted'),
  })
  .meta({ id: 'TrustSettings' });

export const Trade = z.strictObject({
  identityToken: z.string().trim().max(65_536).describe("The job's OpenID Connect token, for the shed's public URL"),
  owner: anyOwnerName.optional().describe('Act only for this owner, and not for all that trust the job'),
});

export const Renewal = z.strictObject({ renewalToken: z.string().max(200) });

export const JobTokenView = z.object({
  owners: z.array(z.string()).describe('It acts for these. The first gets whatever names no owner'),
  expiresAt: time,
});

export const IssuedJobToken = JobTokenView.extend({
  token: z.string(),
  renewalToken: z.string().describe('Prolongs the token, until the identity token expires'),
}).meta({ id: 'JobToken' });

export type NewTrust = z.infer<typeof NewTrust>;
export type TrustView = z.infer<typeof TrustView>;
export type TrustSettingsChange = z.infer<typeof TrustSettingsChange>;
export type TrustSettings = z.infer<typeof TrustSettings>;
export type Trade = z.infer<typeof Trade>;
export type Renewal = z.infer<typeof Renewal>;
export type JobTokenView = z.infer<typeof JobTokenView>;
export type IssuedJobToken = z.infer<typeof IssuedJobToken>;
