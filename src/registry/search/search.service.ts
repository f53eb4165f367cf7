import { Injectable } from '@nestjs/common';
import type { EntityManager, SelectQueryBuilder } from 'typeorm';
import { Database, likePattern } from '../../platform/database/database.js';
import { Slice } from '../../platform/http/pages.js';
import { Installable } from '../installables/installable.entities.js';
import { viewInstallables } from '../installables/installable-views.js';
import type { InstallableView } from '../installables/installables.schemas.js';
import { tagKey } from '../tags/tag.entities.js';
import { SearchDocument } from './search-index.js';
import type { FacetsView, SearchFilter, SearchQuery } from './search.schemas.js';

type Matches = SelectQueryBuilder<Installable>;

const MAX_TERMS = 12;
// Low enough for two swapped letters in a word of six. It applies only when nothing matches as typed.
const TYPO_SIMILARITY = 0.27;

const RELEVANCE = [
  `(i.name IN (:text, replace(:text, ' ', '_')) OR i.owner || '/' || i.name = :text) DESC`,
  `i.deprecation_reason IS NOT NULL`,
  `:text = ANY(d.tool_ids) DESC`,
  `starts_with(i.name, :text) DESC`,
  `word_similarity(:text, i.name) + similarity(i.name, :text) + ts_rank(d.stems, plainto_tsquery('english', :text)) DESC`,
  `i.downloads DESC`,
];
const ORDERS = { name: [], updated: ['i.updated_at DESC'], downloads: ['i.downloads DESC'] };

@Injectable()
export class SearchService {
  constructor(private readonly db: Database) {}

  search(query: SearchQuery): Promise<Slice<InstallableView>> {
    const text = termsOf(query).length > 0 ? query.q?.trim().toLowerCase() : undefined;
    const order = query.sort === 'relevance' ? (text ? RELEVANCE : []) : ORDERS[query.sort];
    return this.withMatches(query, async (db, matches, total) => {
      const rank = `row_number() OVER (ORDER BY ${[...order, 'i.name', 'i.owner'].join(', ')})`;
      const page = matches.select('i.id', 'id').addSelect(rank, 'place').orderBy('place');
      const rows = await page
        .setParameters({ text })
        .offset(query.offset)
        .limit(query.limit)
        .getRawMany<{ id: number }>();
      return new Slice(
        await viewInstallables(
          db,
          rows.map((row) => row.id),
        ),
        total,
        query,
      );
    });
  }

  facets(filter: SearchFilter): Promise<FacetsView> {
    const count = (matches: Matches, column: string): Promise<FacetsView['tags']> => {
      const counted = matches.select(column, 'value').addSelect('count(*)::int', 'count').groupBy(column);
      return counted.orderBy('count', 'DESC').addOrderBy('value').limit(100).getRawMany();
    };
    return this.withMatches(filter, async (_, matches) => {
      const tagged = matches.clone().innerJoin('taggings', 'g', 'g.installable_id = i.id');
      return {
        types: await count(matches.clone(), 'i.type'),
        tags: await count(tagged.innerJoin('tags', 't', 't.id = g.tag_id'), 't.name'),
        owners: await count(matches.clone(), 'i.owner'),
      };
    });
  }

  /** Words are taken as typed, and for typos only if that finds nothing: near misses would bury the real hits. */
  private async withMatches<Result>(
    filter: SearchFilter,
    use: (db: EntityManager, matches: Matches, total: number) => Promise<Result>,
  ): Promise<Result> {
    const exact = matching(this.db.manager, filter, false);
    const total = await exact.getCount();
    if (total > 0 || termsOf(filter).length === 0) return use(this.db.manager, exact, total);
    return this.db.transaction(async (tx) => {
      await tx.query(`SET LOCAL pg_trgm.word_similarity_threshold = ${TYPO_SIMILARITY}`);
      const similar = matching(tx, filter, true);
      return use(tx, similar, await similar.getCount());
    });
  }
}

function termsOf({ q = '' }: SearchFilter): string[] {
  return q
    .toLowerCase()
    .split(/[\s/]+/)
    .filter(Boolean)
    .slice(0, MAX_TERMS);
}

function matching(db: EntityManager, filter: SearchFilter, withTypos: boolean): Matches {
  const query = db.createQueryBuilder(Installable, 'i').innerJoin(SearchDocument, 'd', 'd.installable_id = i.id');
  const terms = termsOf(filter);
  terms.forEach((term, n) => {
    const stem = `plainto_tsquery('english', :term${n})`;
    const ways = [`d.words LIKE :part${n}`, `d.stems @@ ${stem}`];
    // "for" and "the" must not decide a search that has other words.
    if (terms.length > 1 && /^[a-z]+$/.test(term)) ways.push(`numnode(${stem}) = 0`);
    if (withTypos) ways.push(`:term${n} <% d.words`);
    query.andWhere(`(${ways.join(' OR ')})`, { [`term${n}`]: term, [`part${n}`]: likePattern(term) });
  });
  if (filter.type) query.andWhere({ type: filter.type });
  if (filter.owner) query.andWhere({ owner: filter.owner.toLowerCase() });
  if (filter.tag) {
    const tagged = 'SELECT installable_id FROM taggings JOIN tags ON tags.id = tag_id WHERE key = :tag';
    query.andWhere(`i.id IN (${tagged})`, { tag: tagKey(filter.tag) });
  }
  if (filter.maintainer) {
    const granted = 'SELECT installable_id FROM grants WHERE grantee = :maintainer';
    query.andWhere(`(i.controller = :maintainer OR i.id IN (${granted}))`, {
      maintainer: filter.maintainer.toLowerCase(),
    });
  }
  return query;
}
