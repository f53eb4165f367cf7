import { z } from 'zod';
import { AppEnvironment, AppMetadata } from '../../formats/aiidalab/app.js';
import { GALAXY_TYPES } from '../../formats/names.js';
import { anyInstallableName, anyOwnerName, Finding, newVersion, time } from '../../platform/http/fields.js';

export const SOURCE_KINDS = ['git', 'aiidalab', 'toolinfo'] as const;
export type SourceKind = (typeof SOURCE_KINDS)[number];

const url = z.string().trim().min(1).max(2000);
const everyMinutes = z.int().min(5).max(525_600).nullable().describe('Null for visits only on request and on a push');

export const OPTIONS_BY_KIND = {
  git: z.object({
    type: z.enum([...GALAXY_TYPES, 'app']).describe('git: in place of the type that the files give'),
    subdirectory: z.string().trim().max(800).describe('git: the folder to publish. `#FOLDER` in the URL does the same'),
    version: newVersion.describe("git: in place of the tag's name"),
    deriveVersion: z.boolean().describe('git: follow a branch, and take versions from the files as an upload does'),
    skipUnchanged: z.boolean().describe('git: give a package no revision for a tag that left it as it was'),
    metadata: AppMetadata.strict().describe("git: in place of the files' own, under AiiDAlab's names"),
    environment: AppEnvironment.strict().describe("git: in place of an app's requirements"),
  }),
  aiidalab: z.object({ categoriesUrl: url.describe('aiidalab: by default the categories.yaml beside apps.yaml') }),
  toolinfo: z.object({}),
};

const Options = z.object({ ...OPTIONS_BY_KIND.git.shape, ...OPTIONS_BY_KIND.aiidalab.shape });
type Clearable = { [Name in keyof typeof Options.shape]: z.ZodOptional<z.ZodNullable<(typeof Options.shape)[Name]>> };
const clearable = Object.fromEntries(
  Object.entries(Options.shape).map(([name, field]) => [name, field.nullish()]),
) as Clearable;

const kind = z.enum(SOURCE_KINDS);

export const AddressQuery = z.object({ url, kind: kind.optional().describe('By default it is told from the URL') });

export const SourceAddress = z
  .object({ kind, url: z.string().describe("For a repository's web address, the release line that it stands for") })
  .meta({ id: 'SourceAddress' });

export const SourceChange = z.strictObject({
  url: url.optional(),
  kind: kind.optional().describe('The options that are not for this kind are dropped'),
  everyMinutes: everyMinutes.optional(),
  paused: z
    .boolean()
    .optional()
    .describe('While it is true, each visit is a dry run. It is set if the shed has to guess the URL that is meant'),
  ...clearable,
});

export const NewSource = SourceChange.extend({
  url: url.describe("A release line, a repository's web address, or the URL of an apps.yaml or a toolinfo.json"),
  kind: kind.optional().describe('By default `git` for a repository, `aiidalab` for YAML, else `toolinfo`'),
  owner: anyOwnerName.optional().describe('You, unless a group of yours is named'),
  name: anyInstallableName.optional().describe('git: in place of the name in .shed.yml'),
  everyMinutes: everyMinutes.default(60),
});

export const VisitRequest = z.strictObject({
  dryRun: z.boolean().default(false).describe('Report what the visit would do, and store nothing'),
  preview: z
    .string()
    .max(200)
    .optional()
    .describe('Of the last dry run. The visit repeats that, and publishes and ends a pause only if it finds the same'),
});

export const LogEntry = Finding.partial({ code: true })
  .extend({
    outcome: z.enum(['published', 'created', 'updated', 'deprecated', 'warning', 'refused']),
    subject: z.string().describe('The revision, installable, tag or record that it is about'),
    held: z.boolean().optional().describe('The revision stays private until its installable is approved'),
  })
  .meta({ id: 'VisitLogEntry' });

export const RunView = z
  .object({
    id: z.int(),
    trigger: z.enum(['request', 'push', 'schedule']),
    status: z
      .enum(['queued', 'running', 'ok', 'partial', 'failed'])
      .describe('`partial`: something was refused. `failed`: the visit could not go on'),
    allRefused: z.boolean().describe('It is `partial`, and nothing at all got through'),
    dryRun: z.boolean().describe('Its log and its counts say what a real visit would do'),
    preview: z.string().nullable().describe('Of a finished dry run. Send it back to have that done'),
    createdAt: time,
    finishedAt: time.nullable(),
    changed: z.int(),
    unchanged: z.int(),
    warnings: z.int(),
    refused: z.int(),
  })
  .meta({ id: 'Visit' });

export const RunDetail = RunView.extend({ log: z.array(LogEntry) }).meta({ id: 'VisitDetail' });

export const SourceView = z
  .object({
    id: z.int(),
    kind,
    owner: z.string(),
    name: z.string().nullable(),
    url: z.string(),
    ...Options.partial().shape,
    everyMinutes: z.int().nullable(),
    paused: z.boolean().describe('Each visit is a dry run, until one is confirmed'),
    user: z.string().describe('Whom it publishes as: the last to have changed it'),
    pushUrl: z.string().describe("For the git host's webhook"),
    createdAt: time,
    nextVisitAt: time.nullable(),
    lastVisit: RunView.nullable(),
  })
  .meta({ id: 'Source' });

export const SourceWithSecret = SourceView.extend({
  secret: z.string().describe('To sign pushes with. It is shown only now'),
}).meta({ id: 'SourceWithSecret' });

export type SourceOptions = Partial<z.infer<typeof Options>>;
export type AddressQuery = z.infer<typeof AddressQuery>;
export type SourceAddress = z.infer<typeof SourceAddress>;
export type VisitRequest = z.infer<typeof VisitRequest>;
export type SourceChange = z.infer<typeof SourceChange>;
export type NewSource = z.infer<typeof NewSource>;
export type LogEntry = z.infer<typeof LogEntry>;
export type RunView = z.infer<typeof RunView>;
export type RunDetail = z.infer<typeof RunDetail>;
export type SourceView = z.infer<typeof SourceView>;
export type SourceWithSecret = z.infer<typeof SourceWithSecret>;
