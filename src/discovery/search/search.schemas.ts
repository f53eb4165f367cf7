import { z } from 'zod';
import { STATES } from '../../formats/description.js';
import { INSTALLABLE_TYPES } from '../../formats/names.js';
import { FIELD_NAMES } from '../../formats/search/fields.js';
import { PageQuery } from '../../platform/http/pages.js';
import { extendedView } from '../../registry/installables/installable-views.js';

export const SearchFilter = z.object({
  q: z
    .string()
    .max(500)
    .optional()
    .describe('Words from names, descriptions, tags, required programs, EDAM terms, formats and help'),
  tag: z.string().optional(),
  type: z
    .enum([...INSTALLABLE_TYPES, ''])
    .optional()
    .describe('An empty filter is no filter'),
  owner: z.string().optional(),
  maintainer: z.string().optional().describe('A user or group that controls it or has a grant on it'),
  broken: z.enum(['true', 'false', '']).optional().describe('Whether someone has marked it as broken'),
  audience: z.string().optional(),
  useCase: z.string().optional(),
  topic: z.string().optional().describe("An EDAM or Wikidata id, among the annotations or in a tool's XML"),
  state: z.enum([...STATES, '']).optional(),
  language: z.string().optional(),
  technology: z.string().optional(),
  input: z.string().optional().describe('A Galaxy format, such as `bam`, that one of its tools takes'),
  output: z.string().optional().describe('A Galaxy format that one of its tools gives; with `input`, the same tool'),
});

export const SearchQuery = SearchFilter.extend({
  ...PageQuery.shape,
  sort: z.enum(['relevance', 'name', 'updated', 'downloads']).default('relevance'),
});

export const SearchMatch = z
  .object({
    field: z.enum(FIELD_NAMES),
    text: z.string().describe('Plain text; of a long field, the part around the word'),
    tool: z.string().nullable().describe('The id of the tool that the field belongs to'),
  })
  .meta({ id: 'SearchMatch' });

export const FoundInstallable = extendedView('FoundInstallable', {
  matches: z.array(SearchMatch).optional().describe('With `q`: where the words were found, the best place first'),
});

/** A reply says with these fields whether its results are guesses. */
export const Guess = z.object({
  similar: z
    .boolean()
    .describe('True if nothing matches `q` as it was typed, and the results are those of other words'),
  suggestion: z.string().nullable().describe('The corrected `q`, if there is one'),
});

export const FoundPage = z.object({
  items: z.array(FoundInstallable),
  total: z.int(),
  next: z.string().nullable().describe('The URL of the next page'),
  ...Guess.shape,
});

const counts = z.array(z.object({ value: z.string(), count: z.int() })).describe('The 100 most frequent');
export const FacetsView = z
  .object({
    types: counts,
    tags: counts,
    owners: counts,
    broken: counts,
    audiences: counts,
    useCases: counts,
    inputs: counts,
    outputs: counts,
    ...Guess.shape,
  })
  .meta({ id: 'Facets' });

export type SearchFilter = z.infer<typeof SearchFilter>;
export type SearchQuery = z.infer<typeof SearchQuery>;
export type FacetsView = z.infer<typeof FacetsView>;
export type SearchMatch = z.infer<typeof SearchMatch>;
export type FoundInstallable = z.infer<typeof FoundInstallable>;
export type Guess = z.infer<typeof Guess>;
