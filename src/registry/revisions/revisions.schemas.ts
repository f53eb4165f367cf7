import { z } from 'zod';
import { Requirement, ToolDetails, ToolSummary } from '../../formats/galaxy/contents.js';
import { Declarations } from '../../formats/inspect/contents.js';
import { INSTALLABLE_TYPES } from '../../formats/names.js';
import { CI_PROVIDERS } from '../../platform/config/issuers.js';
import { Finding, reason, RevisionRef, time, versionSelector } from '../../platform/http/fields.js';
import { SignatureView } from './signatures/signatures.schemas.js';
import { Standing } from './standing/standing.schemas.js';

export const Reason = z.strictObject({ reason });
export const Replacement = z.strictObject({ owner: z.string(), name: z.string(), version: versionSelector });

/** A pin's view shows the pinned revision inside the view of the revision that pins it. */
export const PinView = RevisionRef.extend({
  type: z.enum(INSTALLABLE_TYPES),
  sha256: z.string().describe('Of the stored archive'),
  changeset: z.string().nullable().describe('The id by which Galaxy knows it; null while it is private'),
  public: z.boolean(),
  yanked: z.boolean(),
  quarantined: z.boolean(),
  latestVersion: z.string().nullable().describe('The latest of its installable'),
  outdated: z
    .boolean()
    .describe('It is public, and another revision is the latest. That is a lower one if it is withdrawn'),
  standing: Standing,
}).meta({ id: 'Pin' });

export const RevisionSummary = PinView.extend({
  baseVersion: z.string().describe('The version without a rebuild number'),
  rebuild: z.int().nullable(),
  message: z.string(),
  uploader: z.string(),
  size: z.int(),
  signed: z.boolean().describe('It has a signature, whatever has become of the key'),
  createdAt: time,
  publishedAt: time.nullable(),
  yankReason: z.string().nullable(),
  quarantineReason: z.string().nullable(),
  replacement: RevisionRef.nullable(),
}).meta({ id: 'RevisionSummary' });

export const Origin = z
  .object({
    url: z.string().describe('Of a git repository, or of an archive'),
    commit: z.string().nullable(),
    ref: z.string().nullable().describe('The tag or branch that named the commit'),
    subdirectory: z.string(),
  })
  .meta({ id: 'Origin' });

export const Provenance = z
  .object({
    provider: z.enum(CI_PROVIDERS),
    repository: z.string().describe('Its name at the time, such as `my-lab/tools`'),
    repositoryUrl: z.string(),
    commit: z.string(),
    commitUrl: z.string(),
    ref: z.string(),
    workflow: z.string().describe("A path from the repository's root"),
    environment: z.string().nullable(),
    run: z.string().describe("The id of GitHub's run, or of GitLab's job"),
    runUrl: z.string(),
    trustedBy: z.string().describe('The owner whose trust let it in'),
  })
  .meta({ id: 'Provenance' });

export const RevisionView = RevisionSummary.extend({
  origin: Origin.nullable().describe('Where a source found it; null for an upload'),
  provenance: Provenance.nullable().describe('The trusted CI job that uploaded it, as its provider attests'),
  tools: z.array(ToolSummary),
  requirements: z.array(Requirement).describe('Those of all its tools'),
  ...Declarations.shape,
  members: z.array(PinView).describe("A suite's members"),
  dependencies: z.array(PinView),
  signatures: z.array(SignatureView),
  warnings: z.array(Finding),
}).meta({ id: 'Revision' });

export const FileView = z
  .object({ path: z.string(), size: z.int(), sha256: z.string(), executable: z.boolean() })
  .meta({ id: 'File' });

export const ToolView = ToolSummary.extend(ToolDetails.shape).meta({ id: 'Tool' });

export const PlannedRevision = RevisionSummary.omit({ standing: true })
  .extend({
    deprecationReason: z.string().nullable(),
    tools: z.array(ToolSummary.pick({ id: true, version: true, name: true, path: true, toolType: true })),
    members: z.array(RevisionRef),
    dependencies: z.array(RevisionRef),
    signatures: z.array(SignatureView.extend({ armoredKey: z.string() })),
  })
  .meta({ id: 'PlannedRevision' });

export const InstallPlan = z
  .object({
    root: RevisionRef,
    revisions: z.array(PlannedRevision).describe('The root and all that it needs, each once, after what it pins'),
  })
  .meta({ id: 'InstallPlan' });

export type Origin = z.infer<typeof Origin>;
export type Provenance = z.infer<typeof Provenance>;
export type Reason = z.infer<typeof Reason>;
export type Replacement = z.infer<typeof Replacement>;
export type PinView = z.infer<typeof PinView>;
export type RevisionSummary = z.infer<typeof RevisionSummary>;
export type RevisionView = z.infer<typeof RevisionView>;
export type FileView = z.infer<typeof FileView>;
export type ToolView = z.infer<typeof ToolView>;
export type PlannedRevision = z.infer<typeof PlannedRevision>;
export type InstallPlan = z.infer<typeof InstallPlan>;
