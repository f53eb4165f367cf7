import { z } from 'zod';
import { INSTALLABLE_TYPES } from '../../formats/names.js';

const DISCARD = 'Discard its private and held revisions, instead of refusing';

export const Deletion = z.object({ discardRevisions: z.stringbool().default(false).describe(DISCARD) });

export const TypeChange = z.strictObject({
  type: z.enum(INSTALLABLE_TYPES),
  discardRevisions: z.boolean().default(false).describe(DISCARD),
});

export type Deletion = z.infer<typeof Deletion>;
export type TypeChange = z.infer<typeof TypeChange>;
