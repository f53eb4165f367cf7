import { z } from 'zod';
import { INSTALLABLE_TYPES } from '../../formats/names.js';
import {
  anyOwnerName,
  installableName,
  InstallableRef,
  line,
  link,
  prose,
  reason,
  time,
  withoutDefaults,
} from '../../platform/http/fields.js';
import { INSTALLABLE_ROLES } from '../access/policy.js';
import { tagName } from '../tags/tags.schemas.js';
import { Details } from './details.schemas.js';
import { REVIEW_STATES } from './installable.entities.js';

const synopsis = line(1000).describe('One line that says what it is for');

export const MAX_TAGS = 30;

/** The record is what maintainers say of an installable. */
export const InstallableRecord = z.strictObject({
  synopsis,
  description: prose(50_000),
  homepage: link.nullable(),
  sourceUrl: link.nullable(),
  license: line(200).nullable().describe('Best an SPDX expression'),
  tags: z.array(tagName).max(MAX_TAGS).describe('All of its tags; new ones are created'),
  ...withoutDefaults(Details).shape,
});

export const RecordChange = InstallableRecord.partial();

export const EditNote = z.strictObject({
  comment: line(1000).optional().describe('Why, for the history'),
  basedOn: z
    .int32()
    .positive()
    .optional()
    .describe('The last edit that you saw. If a field that you change has changed since, the answer is 409'),
});

export const InstallableChange = RecordChange.extend({
  requireVersionBump: z.boolean().optional().describe('Refuse uploads that change a tool but not its version'),
  ...EditNote.shape,
});

export const NewInstallable = InstallableChange.omit({ basedOn: true }).extend({
  owner: anyOwnerName,
  name: installableName,
  type: z.enum(INSTALLABLE_TYPES),
  synopsis,
});

export const Deprecation = z.strictObject({ reason, successor: InstallableRef.nullish() });
export const GrantChange = z.strictObject({
  role: z.enum(INSTALLABLE_ROLES),
  expectedRole: z
    .enum(INSTALLABLE_ROLES)
    .nullish()
    .describe('Refuse unless this is their role now. Null stands for none'),
});
export const HandOver = z.strictObject({ controller: anyOwnerName });

export const InstallableView = z
  .object({
    id: z.int(),
    owner: z.string(),
    name: z.string(),
    type: z.enum(INSTALLABLE_TYPES),
    synopsis: z.string(),
    description: z.string(),
    homepage: z.string().nullable(),
    sourceUrl: z.string().nullable(),
    license: z.string().nullable(),
    tags: z.array(z.string()),
    ...withoutDefaults(Details).shape,
    controller: z.string().describe('Who is in charge: the owner, unless it was handed over'),
    requireVersionBump: z.boolean(),
    importedFrom: z.string().nullable().describe('The URL of the shed or the toolinfo file that it came from'),
    readOnly: z.boolean().describe('It follows that, until a site admin hands it over'),
    review: z.enum(REVIEW_STATES).nullable().describe('Set while only its maintainers and site admins see it'),
    reviewNote: z.string().nullable().describe('Why it was rejected'),
    latest: z.string().nullable().describe('The highest version that is public and not withdrawn'),
    tip: z.string().nullable().describe('The version last made public'),
    deprecated: z.boolean(),
    deprecationReason: z.string().nullable(),
    successor: InstallableRef.nullable(),
    downloads: z.int(),
    createdAt: time,
    updatedAt: time,
  })
  .meta({ id: 'Installable' });

export const InstallableDetail = InstallableView.extend({
  role: z.enum(INSTALLABLE_ROLES).nullable().describe("The caller's role on it. Nobody has one while it is read-only"),
}).meta({ id: 'InstallableDetail' });

export const GrantView = z
  .object({ name: z.string(), kind: z.enum(['user', 'group']), role: z.enum(INSTALLABLE_ROLES) })
  .meta({ id: 'Grant' });

export type InstallableRecord = z.infer<typeof InstallableRecord>;
export type RecordChange = z.infer<typeof RecordChange>;
export type EditNote = z.infer<typeof EditNote>;
export type InstallableChange = z.infer<typeof InstallableChange>;
export type NewInstallable = z.infer<typeof NewInstallable>;
export type Deprecation = z.infer<typeof Deprecation>;
export type GrantChange = z.infer<typeof GrantChange>;
export type HandOver = z.infer<typeof HandOver>;
export type InstallableView = z.infer<typeof InstallableView>;
export type InstallableDetail = z.infer<typeof InstallableDetail>;
export type GrantView = z.infer<typeof GrantView>;
