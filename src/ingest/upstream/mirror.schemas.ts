import { z } from 'zod';
import { anyInstallableName, anyOwnerName, InstallableRef, line, time } from '../../platform/http/fields.js';
import { PageQuery } from '../../platform/http/pages.js';

export const RepositoryName = z.strictObject({ owner: anyOwnerName, name: anyInstallableName });
export const OwnerName = z.strictObject({ name: anyOwnerName });

export const MIRROR_STATES = ['waiting', 'failed', 'missing', 'mirrored'] as const;

export const MirrorEntry = InstallableRef.extend({
  state: z.enum(MIRROR_STATES).describe('It is `missing` if the upstream lacks the repository'),
  here: z.boolean().describe('What has been fetched is served, in any state'),
  checkedAt: time.nullable().describe('When the upstream was last asked about it'),
  problem: z.string().nullable().describe('Why the last fetch failed'),
  retryAt: time.nullable().describe('Until then, the failure is remembered'),
  misses: z.array(z.string()).describe('Versions, changesets and tools that the upstream lacked, at most 20'),
}).meta({ id: 'MirrorEntry' });

export const MirrorQuery = PageQuery.extend({
  state: z.enum(MIRROR_STATES).optional(),
  q: line(200).optional().describe('A part of `owner/name`'),
});

export const MirrorView = z
  .object({
    upstream: z.string().describe('The URL of the shed that is mirrored'),
    reachedAt: time.nullable().describe('When it last answered'),
    problem: z.string().nullable().describe('Why it counts as down'),
    allowedOwners: z.array(z.string()).nullable().describe('Null allows all that are not denied'),
    deniedOwners: z.array(z.string()),
    refreshMinutes: z.int(),
    repositories: z.record(z.enum(MIRROR_STATES), z.int()).describe('How many are in each state'),
    bytes: z.number().describe('About what they take in the blob store'),
    maxBytes: z.number(),
    reservedNames: z.int().describe("How many of the upstream's owners are known"),
    ownersReadAt: time.nullable().describe('Until it is set, only site admins create users and groups'),
    ownersProblem: z.string().nullable(),
    clashes: z.array(z.string()).describe("Users and groups here that hide the upstream's of that name, at most 1,000"),
  })
  .meta({ id: 'Mirror' });

export const MirrorReply = z.object({ mirror: MirrorView.nullable().describe('Null on a shed that is no mirror') });

export type RepositoryName = z.infer<typeof RepositoryName>;
export type OwnerName = z.infer<typeof OwnerName>;
export type MirrorEntry = z.infer<typeof MirrorEntry>;
export type MirrorQuery = z.infer<typeof MirrorQuery>;
export type MirrorView = z.infer<typeof MirrorView>;
export type MirrorReply = z.infer<typeof MirrorReply>;
