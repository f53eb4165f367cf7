import { z } from 'zod';
import { reason, withoutDefaults } from '../../platform/http/fields.js';
import { Details, NO_DETAILS } from '../../registry/installables/details.schemas.js';
import { EditNote, InstallableRecord, RecordChange } from '../../registry/installables/installables.schemas.js';
import { AnnotationsView } from '../annotations/annotations.js';
import { changed } from '../edits/changed.schemas.js';

export const NO_RECORD: InstallableRecord = {
  synopsis: '',
  description: '',
  homepage: null,
  sourceUrl: null,
  license: null,
  tags: [],
  ...NO_DETAILS,
};

const AnnotationFields = z.strictObject({
  ...AnnotationsView.omit({ broken: true, testers: true, helpers: true }).partial().shape,
  broken: z.strictObject({ reason }).nullish().describe('Null says that it works'),
  tester: z.boolean().optional().describe('Signs you up as a tester, or off'),
  helper: z.boolean().optional().describe('Signs you up as a helper, or off'),
});

export const AnnotationChange = AnnotationFields.extend(EditNote.shape);

export const LayersChange = z.strictObject({
  record: RecordChange.optional().describe('Only for maintainers'),
  annotations: AnnotationFields.optional(),
  ...EditNote.shape,
});

export const LayersView = z
  .object({
    edit: z.int().nullable().describe('The last edit, to send as `basedOn`'),
    record: InstallableRecord.describe('What maintainers have set'),
    fromArchive: withoutDefaults(Details).partial().describe('What the latest revision says, which fills the gaps'),
    annotations: AnnotationsView,
    changed,
  })
  .meta({ id: 'RecordLayers' });

export type AnnotationChange = z.infer<typeof AnnotationChange>;
export type LayersChange = z.infer<typeof LayersChange>;
export type LayersView = z.infer<typeof LayersView>;
