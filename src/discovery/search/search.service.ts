import { Injectable } from '@nestjs/common';
import type { EntityManager } from 'typeorm';
import { Database } from '../../platform/database/database.js';
import { type Pace, WEIGHTS } from '../../platform/http/pace.js';
import { Slice } from '../../platform/http/pages.js';
import { viewInstallables } from '../../registry/installables/installable-views.js';
import type { InstallableView } from '../../registry/installables/installables.schemas.js';
import { listPage } from './listing.js';
import { type GalaxyFilter, Matches, TYPO_SIMILARITY } from './matches.js';
import { FacetsView, type SearchFilter, type SearchQuery } from './search.schemas.js';

const MAX_FACET_VALUES = 100;

@Injectable()
export class SearchService {
  constructor(private readonly db: Database) {}

  async search(pace: Pace, query: SearchQuery & GalaxyFilter): Promise<Slice<InstallableView>> {
    const { ids, total } = query.q?.trim()
      ? await this.exactElseSimilar(query, (db, matches) => pageOf(db, matches, query))
      : await listPage(this.db.manager, query);
    await pace.hold(ids.length * WEIGHTS.record, 'Ask with a lower `limit`.');
    return new Slice(await pace.load(ids, (batch) => viewInstallables(this.db.manager, batch)), total, query);
  }

  async facets(filter: SearchFilter): Promise<FacetsView> {
    return FacetsView.parse(await this.exactElseSimilar(filter, facetsOf));
  }

  /** Matches the words as typed, and allows typos only if that finds nothing: near misses would bury the real hits. */
  private async exactElseSimilar<Result extends { total: number }>(
    filter: SearchFilter,
    use: (db: EntityManager, matches: Matches) => Promise<Result>,
  ): Promise<Result> {
    const exact = new Matches(filter, false);
    const result = await use(this.db.manager, exact);
    if (result.total > 0 || !exact.hasWords) return result;
    return this.db.transaction(async (tx) => {
      await tx.query(`SET LOCAL pg_trgm.word_similarity_threshold = ${TYPO_SIMILARITY}`);
      return use(tx, new Matches(filter, true));
    });
  }
}

async function pageOf(
  db: EntityManager,
  matches: Matches,
  query: SearchQuery,
): Promise<{ ids: number[]; total: number }> {
  const counting = { sql: `SELECT count(*)::int AS total ${matches.clauses}`, values: [...matches.values] };
  const rows = await db.query<{ id: number; total: number }[]>(matches.page(query), matches.values);
  const pastTheEnd = rows.length === 0 && query.offset > 0;
  const [counted] = pastTheEnd ? await db.query<{ total: number }[]>(counting.sql, counting.values) : rows;
  return { ids: rows.map((row) => row.id), total: counted?.total ?? 0 };
}

async function facetsOf(db: EntityManager, matches: Matches): Promise<FacetsView & { total: number }> {
  const counts = (column: string, tables = 'found'): string => `(
    SELECT coalesce(json_agg(top), '[]') FROM (
      SELECT ${column} AS value, count(*) FROM ${tables} GROUP BY 1 ORDER BY 2 DESC, 1 LIMIT ${MAX_FACET_VALUES}
    ) top)`;
  const terms = (field: string): string =>
    counts('term', `annotated, jsonb_array_elements_text(fields->'${field}') term`);
  const [facets] = await db.query<[FacetsView & { total: number }]>(
    `WITH found AS (SELECT i.id, i.type, i.owner ${matches.clauses}),
       annotated AS (SELECT fields FROM found JOIN annotations ON installable_id = id)
     SELECT (SELECT count(*)::int FROM found) AS total, ${counts('type')} AS types, ${counts('owner')} AS owners,
       ${counts('tags.name', 'found JOIN taggings ON installable_id = found.id JOIN tags ON tags.id = tag_id')} AS tags,
       ${counts(`coalesce(fields ? 'broken', false)::text`, 'found LEFT JOIN annotations ON installable_id = id')} AS broken,
       ${terms('audiences')} AS audiences, ${terms('useCases')} AS "useCases", '[]'::json AS inputs, '[]'::json AS outputs`,
    matches.values,
  );
  return facets;
}
