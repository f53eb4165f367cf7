import { z } from 'zod';
import { MAX_CHECKED_TOOLS, WorkflowNeed } from '../../formats/galaxy/workflow-needs.js';
import { FILE_LINE } from '../../formats/inspect/outline.js';
import { INSTALLABLE_TYPES } from '../../formats/names.js';
import { anyInstallableName, anyOwnerName, Finding, newVersion } from '../../platform/http/fields.js';
import { RecordChange } from '../../registry/installables/installables.schemas.js';
import { PinRequests } from '../../registry/publishing/publish.schemas.js';

export const REVISION_LABEL = /^([^/]+)\/([^@]+)@(.+)$/su;

const path = z.string().min(1).max(800);
const digest = z.string().regex(/^[0-9a-f]{64}$/, 'must be 64 hexadecimal digits');
const labels = z.array(z.string().max(600).regex(REVISION_LABEL, 'must be owner/name@version')).optional();

const Foreseen = z
  .strictObject({
    owner: anyOwnerName,
    name: anyInstallableName,
    type: z.enum(INSTALLABLE_TYPES),
    version: z.string().min(1).max(400),
    state: z.enum(['latest', 'public', 'held', 'private']),
    members: labels,
    dependencies: labels,
  })
  .meta({ id: 'ForeseenRevision' });

const OutlinedTool = z.strictObject({
  id: z.string().max(255),
  version: z.string().max(255),
  path,
  digest: digest.describe('Of the XML after macro expansion'),
  usage: z
    .strictObject({ line: z.int32(), files: z.array(path), unnamed: z.enum(['any', 'none', 'unknown']) })
    .nullish()
    .describe('The other files that it uses'),
});

const Reference = z.strictObject({
  owner: z.string().max(1000),
  name: z.string().max(1000),
  path,
  line: z.int32(),
  index: z.int32().describe('Among the `<repository>` elements of that file, from 0'),
  toolshed: z.string().max(2000).nullable().default(null),
  revision: z.string().max(1000).nullable().default(null),
  legacy: z.boolean().default(false),
  priorInstallationRequired: z.boolean().default(false),
  onlyForCompiling: z.boolean().default(false),
});

export const PublishCheck = RecordChange.extend({
  owner: anyOwnerName,
  name: anyInstallableName,
  type: z.enum(INSTALLABLE_TYPES).describe('Counts only if the installable is new'),
  version: newVersion.optional().describe('By default it is derived from the files'),
  public: z.boolean().default(true),
  basedOn: newVersion.optional(),
  pins: PinRequests.default([]),
  ownerIsMeant: z.boolean().default(false).describe('Accept a new owner whose name resembles another'),
  filesDigest: digest.describe(
    'The sha256 of the lines of all files, in the order of their paths, each with a newline',
  ),
  outline: z.strictObject({
    version: z.string().nullable().describe('The one that the files declare'),
    tools: z.array(OutlinedTool),
    files: z
      .array(z.string().regex(FILE_LINE, 'must be a sha256, x or -, and a path'))
      .describe(
        'A line each: the sha256, `x` if it is executable or else `-`, and the path. Tests and documents may be left out',
      ),
  }),
  references: z.array(Reference).max(5000).default([]),
  workflowTools: z
    .array(WorkflowNeed.omit({ url: true, problem: true }))
    .max(MAX_CHECKED_TOOLS)
    .default([])
    .describe('The tools that its workflows name, except those that earlier checks foresaw'),
  earlier: z.array(Foreseen).default([]).describe('What earlier checks foresaw, as far as this package reaches it'),
});

export const Verdict = z
  .object({
    outcome: z.enum(['created', 'released', 'unchanged']),
    revision: Foreseen.describe('Unless it is unchanged, give it as `earlier` to the checks of what pins it'),
    stored: z.object({ sha256: z.string(), signed: z.boolean() }).nullable().describe('The revision that it repeats'),
    isNewOwner: z.boolean().describe('The owner would have to be created, as a group'),
    warnings: z.array(Finding).describe('For a new revision, those from reading the files are not among them'),
  })
  .meta({ id: 'PublishVerdict' });

export type Foreseen = z.infer<typeof Foreseen>;
export type PublishCheck = z.infer<typeof PublishCheck>;
export type PublishCheckRequest = z.input<typeof PublishCheck>;
export type Verdict = z.infer<typeof Verdict>;
