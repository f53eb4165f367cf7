import { z } from 'zod';
import { STATES } from '../../formats/description.js';
import { INSTALLABLE_TYPES } from '../../formats/names.js';
import { PageQuery } from '../../platform/http/pages.js';

export const SearchFilter = z.object({
  q: z.string().max(500).optional().describe('Words from names, descriptions, tool ids and tags; all must match'),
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
});

export const SearchQuery = SearchFilter.extend({
  ...PageQuery.shape,
  sort: z.enum(['relevance', 'name', 'updated', 'downloads']).default('relevance'),
});

const counts = z.array(z.object({ value: z.string(), count: z.int() })).describe('The 100 most frequent');
export const FacetsView = z
  .object({ types: counts, tags: counts, owners: counts, broken: counts, audiences: counts, useCases: counts })
  .meta({ id: 'Facets' });

export type SearchFilter = z.infer<typeof SearchFilter>;
export type SearchQuery = z.infer<typeof SearchQuery>;
export type FacetsView = z.infer<typeof FacetsView>;
