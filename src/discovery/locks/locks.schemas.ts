import { z } from 'zod';
import { PIN_STATES } from '../../formats/pin-states.js';
import { Finding, InstallableRef, pinText, RevisionRef, versionSelector } from '../../platform/http/fields.js';
import { PlannedRevision } from '../../registry/revisions/revisions.schemas.js';
import { Standing } from '../../registry/revisions/standing/standing.schemas.js';

// Both limits stay below the number of values that one request may hold.
const MAX_WANTED = 4000;
const MAX_PINS = 20_000;

const name = z.string().min(1).max(400);

export const WantedRequest = z
  .strictObject({
    owner: name.toLowerCase().optional(),
    name: name.toLowerCase().optional(),
    version: versionSelector.optional().describe('Of the revision: a version, a changeset id or `latest`'),
    toolId: name.optional().describe("The `id` in the tool's XML"),
    toolVersion: name.optional(),
  })
  .refine(({ owner, name }) => !owner === !name, 'needs both `owner` and `name`, or neither')
  .refine(({ name, toolId }) => name ?? toolId, 'needs an installable or a `toolId`')
  .refine(({ name, version }) => name ?? !version, 'has a `version` without an installable')
  .refine(({ toolId, toolVersion }) => toolId ?? !toolVersion, 'has a `toolVersion` without a `toolId`')
  .meta({ id: 'Wanted' });

export const ResolveRequest = z.strictObject({ wanted: z.array(WantedRequest).max(MAX_WANTED) });

export const ResolvedRevision = PlannedRevision.pick({
  owner: true,
  name: true,
  version: true,
  type: true,
  sha256: true,
  changeset: true,
  baseVersion: true,
  rebuild: true,
  tools: true,
  members: true,
  dependencies: true,
  size: true,
  signatures: true,
  yankReason: true,
  replacement: true,
  deprecationReason: true,
})
  .extend({
    changesetNumber: z.int().nullable().describe('Its place in the history, from 0; null while it is private'),
  })
  .meta({ id: 'ResolvedRevision' });

export const Resolution = z
  .object({
    url: z.string().describe("The shed's public URL"),
    results: z
      .array(
        z.object({
          revision: RevisionRef.nullable().describe('Null if there is none'),
          problem: Finding.nullable().describe('Why there is none, or why it cannot be installed'),
          warnings: z.array(Finding),
        }),
      )
      .describe('One for each that was wanted, in that order'),
    revisions: z
      .array(ResolvedRevision)
      .describe('Those without a problem and all that they need, each once, after what it pins'),
  })
  .meta({ id: 'Resolution' });

export const CheckRequest = z.strictObject({
  pins: z
    .array(pinText)
    .max(MAX_PINS)
    .describe('Each is `OWNER/NAME@VERSION`, where a changeset id or `latest` will do as the version'),
});

const UpgradeTarget = RevisionRef.extend({ changeset: z.string().nullable() }).meta({ id: 'UpgradeTarget' });

export const PinReport = InstallableRef.extend({
  pin: z.string().describe('As it was sent'),
  version: z.string().nullable().describe('Of the revision that the pin gives; null if it is missing'),
  changeset: z.string().nullable(),
  states: z
    .array(z.enum(PIN_STATES))
    .describe('`broken`, `deprecated`, `affected` and `outdated` are told once for an installable, of its highest pin'),
  problem: Finding.optional().describe('Why a mirror could not fetch a `missing` pin, which may well exist'),
  standing: Standing.nullable().describe('Of the revision that the pin gives, with only the remarks on those states'),
  latest: UpgradeTarget.nullable(),
  upgradePath: z.array(UpgradeTarget).describe('Its replacement, the replacement of that, and so on'),
  yankReason: z.string().nullable(),
  quarantineReason: z.string().nullable(),
  deprecationReason: z.string().nullable(),
  successor: InstallableRef.nullable(),
}).meta({ id: 'PinReport' });

export const LockCheck = z
  .object({
    checked: z.int().describe('How many distinct pins there were'),
    items: z.array(PinReport).describe('Only the pins that there is something to say about'),
  })
  .meta({ id: 'LockCheck' });

export type WantedRequest = z.infer<typeof WantedRequest>;
export type ResolveRequest = z.infer<typeof ResolveRequest>;
export type ResolvedRevision = z.infer<typeof ResolvedRevision>;
export type Resolution = z.infer<typeof Resolution>;
export type CheckRequest = z.infer<typeof CheckRequest>;
export type PinReport = z.infer<typeof PinReport>;
export type LockCheck = z.infer<typeof LockCheck>;
