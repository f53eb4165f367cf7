import type { EntityManager } from 'typeorm';
import { KEYS } from '../../formats/search/words.js';
import { Bindings } from '../../platform/database/sql.js';
import { toolsWithFormats } from './filters.js';
import { matching, type Wanted } from './matches.js';
import type { FacetsView, Guess, SearchFilter } from './search.schemas.js';

type Counts = Omit<FacetsView, keyof Guess> & { total: number };

const MAX_FACET_VALUES = 100;

export async function facetsOf(db: EntityManager, wanted: Wanted, filter: SearchFilter): Promise<Counts> {
  const { bind, values } = new Bindings();
  const counts = (column: string, tables = 'matched', counted = '*'): string => `(
    SELECT coalesce(json_agg(top), '[]') FROM (
      SELECT ${column} AS value, count(${counted}) FROM ${tables} GROUP BY 1 ORDER BY 2 DESC, 1 LIMIT ${MAX_FACET_VALUES}
    ) top)`;
  const terms = (field: string): string =>
    counts('term', `annotated, jsonb_array_elements_text(fields->'${field}') term`);
  // Only the tools that pass the format filters count, so that adding a format to them gives that many results.
  const tools = toolsWithFormats(filter, bind);
  const formats = (prefix: string): string =>
    counts(
      `substr(term, ${prefix.length + 1})`,
      `search_terms WHERE of_tool AND term LIKE '${prefix}%' AND installable_id IN (SELECT id FROM matched)
       ${tools && `AND (installable_id, place) IN (${tools})`}`,
      'DISTINCT installable_id',
    );
  const [facets] = await db.query<[Counts]>(
    `WITH matched AS (SELECT i.id, i.type, i.owner ${matching(filter, bind, wanted)}),
       annotated AS (SELECT fields FROM matched JOIN annotations ON installable_id = id)
     SELECT (SELECT count(*)::int FROM matched) AS total, ${counts('type')} AS types, ${counts('owner')} AS owners,
       ${counts('tags.name', 'matched JOIN taggings ON installable_id = matched.id JOIN tags ON tags.id = tag_id')} AS tags,
       ${counts(`coalesce(fields ? 'broken', false)::text`, 'matched LEFT JOIN annotations ON installable_id = id')} AS broken,
       ${terms('audiences')} AS audiences, ${terms('useCases')} AS "useCases",
       ${formats(KEYS.input(''))} AS inputs, ${formats(KEYS.output(''))} AS outputs`,
    values,
  );
  return facets;
}
