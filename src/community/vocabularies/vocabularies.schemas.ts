import { z } from 'zod';
import { line } from '../../platform/http/fields.js';
import { VOCABULARIES } from './term.entity.js';

export const TermName = z.object({
  vocabulary: z.enum(VOCABULARIES),
  term: z
    .string()
    .toLowerCase()
    .regex(/^[a-z0-9][a-z0-9-]{0,79}$/, 'must be up to 80 letters, digits and "-"'),
});

export const TermChange = z.strictObject({
  label: line(100).min(1, 'cannot be empty'),
  description: line(500).default(''),
  replace: z.boolean().default(true).describe('If false, a term that exists is refused with 409'),
});

export const TermView = z
  .object({ term: z.string(), label: z.string(), description: z.string() })
  .meta({ id: 'VocabularyTerm' });
export const VocabulariesView = z
  .object({ audiences: z.array(TermView), useCases: z.array(TermView) })
  .meta({ id: 'Vocabularies' });

export type TermName = z.infer<typeof TermName>;
export type TermChange = z.infer<typeof TermChange>;
export type TermView = z.infer<typeof TermView>;
export type VocabulariesView = z.infer<typeof VocabulariesView>;
