import { z } from 'zod';
import { Guess } from '../../../discovery/search/search.schemas.js';
import { RepositoryView } from '../views.schemas.js';

const page = z.coerce.number().int().min(1).max(1_000_000);
const pageSize = z.coerce.number().int().min(1).max(1000).default(10);
const words = z.string().trim().max(500);

export const IndexQuery = z.object({
  q: words.optional().describe("Search. Words, and the filters `category:'NAME'` and `owner:NAME`"),
  filter: words.optional().describe('Part of the owner, name or synopsis'),
  page: page.optional(),
  page_size: pageSize,
  owner: z.string().optional(),
  name: z.string().optional(),
  category_id: z.string().optional(),
  deleted: z.stringbool().default(false).describe('Nothing is ever deleted'),
  sort_by: z.enum(['name', 'create_time']).default('name'),
  sort_desc: z.stringbool().default(false),
});

export const ToolQuery = z.object({ q: words.min(1, 'cannot be empty'), page: page.default(1), page_size: pageSize });

export const InCategoryQuery = z.object({
  installable: z.stringbool().default(false).describe('Only those with a revision on offer'),
  sort_key: z.enum(['name', 'owner']).default('name'),
  sort_order: z.enum(['asc', 'desc']).default('asc'),
  page: page.optional(),
});

export const NewCategory = z.object({ name: z.string(), description: z.string().nullish() });

export const CategoryView = z
  .object({
    id: z.string(),
    name: z.string(),
    description: z.string(),
    deleted: z.boolean(),
    repositories: z.int(),
  })
  .meta({ id: 'ToolShedCategory' });

export const CategoryContents = CategoryView.omit({ deleted: true }).extend({
  repository_count: z.int(),
  repositories: z.array(RepositoryView),
});

export const SearchResults = z
  .object({
    total_results: z.string(),
    page: z.string(),
    page_size: z.string(),
    hostname: z.string(),
    hits: z.array(z.looseObject({ score: z.number() })),
    ...Guess.partial().shape,
  })
  .meta({ id: 'ToolShedSearchResults' });

export const RepositoryPage = SearchResults.omit({ similar: true, suggestion: true }).extend({
  total_results: z.int(),
  page: z.int(),
  page_size: z.int(),
  hits: z.array(RepositoryView),
});

export const IndexSize = z.object({ repositories_indexed: z.int(), tools_indexed: z.int() });

export type IndexSize = z.infer<typeof IndexSize>;
export type IndexQuery = z.infer<typeof IndexQuery>;
export type ToolQuery = z.infer<typeof ToolQuery>;
export type InCategoryQuery = z.infer<typeof InCategoryQuery>;
export type NewCategory = z.infer<typeof NewCategory>;
export type CategoryView = z.infer<typeof CategoryView>;
export type CategoryContents = z.infer<typeof CategoryContents>;
export type SearchResults = z.infer<typeof SearchResults>;
export type RepositoryPage = z.infer<typeof RepositoryPage>;
