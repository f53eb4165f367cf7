import { z } from 'zod';
import { NewInstallable } from '../../registry/installables/installables.schemas.js';
import { jsonText, UploadFields } from '../../registry/publishing/publish.schemas.js';
import { NewSuiteRevision } from '../../registry/suites/suites.schemas.js';

const MUST_BE_NEW =
  'Refuse if the name is taken. By default what has that name gets the revision, and keeps its record';

/** The name is in the query, because a CI job's rights are chosen by it before a form is read. */
export const FirstUploadQuery = z.object({ owner: NewInstallable.shape.owner, name: NewInstallable.shape.name });

export const FirstUploadFields = UploadFields.extend({
  installable: jsonText
    .pipe(NewInstallable.omit({ owner: true, name: true }))
    .describe('JSON, `{type, synopsis, ...}`: the other fields that creating an installable takes'),
  mustBeNew: z.stringbool().default(false).describe(MUST_BE_NEW),
});

export const NewSuite = NewSuiteRevision.omit({ basedOn: true, from: true }).extend({
  ...NewInstallable.pick({ owner: true, name: true, synopsis: true, description: true, tags: true }).shape,
  mustBeNew: z.boolean().default(false).describe(MUST_BE_NEW),
});

export type FirstUploadQuery = z.infer<typeof FirstUploadQuery>;
export type NewSuite = z.infer<typeof NewSuite>;
