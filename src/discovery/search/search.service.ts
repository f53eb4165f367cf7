import { Injectable } from '@nestjs/common';
import { Database } from '../../platform/database/database.js';
import { idsOf, type Pace, WEIGHTS } from '../../platform/http/pace.js';
import { type PageQuery, Slice } from '../../platform/http/pages.js';
import { viewInstallables } from '../../registry/installables/installable-views.js';
import { facetsOf } from './facets.js';
import type { Filter } from './filters.js';
import { guess } from './guesses.js';
import { listPage } from './listing.js';
import { type Wanted, wantedBy } from './matches.js';
import { type Ranked, type RankedInstallable, type RankedTool, rankInstallables, rankTools } from './ranking.js';
import { reasonsFor } from './reasons.js';
import {
  FacetsView,
  type FoundInstallable,
  type Guess,
  type SearchFilter,
  type SearchQuery,
} from './search.schemas.js';

type Found<Result> = Result & Guess & { words: string[] };

const NO_GUESS: Guess = { similar: false, suggestion: null };

/** The service pages and ranks. Those who add conditions of their own, as TRS does, take `matching` from matches.ts. */
@Injectable()
export class SearchService {
  constructor(private readonly db: Database) {}

  async search(pace: Pace, query: SearchQuery): Promise<Slice<FoundInstallable>> {
    const { rows, total, words, similar, suggestion } = await this.find(query, { withReasons: true });
    await pace.hold(rows.length * WEIGHTS.record, 'Ask with a lower `limit`.');
    const views: FoundInstallable[] = await pace.load(idsOf(rows), (batch) => viewInstallables(this.db.manager, batch));
    if (words.length > 0) {
      const rowOf = new Map(rows.map((row) => [row.id, row]));
      await pace.map(views, (view) => (view.matches = reasonsFor(rowOf.get(view.id) ?? view, words)));
    }
    return new Slice(views, total, query, { similar, suggestion });
  }

  /** Returns the ids on one page, for a caller that shows installables in its own way. */
  find(query: SearchQuery & Filter, { withReasons = false } = {}): Promise<Found<Ranked<RankedInstallable>>> {
    return this.asTypedElseGuessed(query.q, async (wanted) => {
      if (wanted.words.length > 0) return rankInstallables(this.db.manager, wanted, query, withReasons);
      const { ids, total } = await listPage(this.db.manager, query);
      return { rows: ids.map((id) => ({ id })), total };
    });
  }

  /** Finds single tools, by the words as they were typed. */
  findTools(text: string, page: PageQuery): Promise<Ranked<RankedTool>> {
    return rankTools(this.db.manager, wantedBy(text), page);
  }

  async facets(filter: SearchFilter): Promise<FacetsView> {
    return FacetsView.parse(
      await this.asTypedElseGuessed(filter.q, (wanted) => facetsOf(this.db.manager, wanted, filter)),
    );
  }

  async countIndexed(): Promise<{ installables: number; tools: number }> {
    const [counts] = await this.db.manager.query<[{ installables: number; tools: number }]>(
      'SELECT (SELECT count(*)::int FROM search_documents) AS installables, (SELECT count(*)::int FROM search_tools) AS tools',
    );
    return counts;
  }

  /** Guesses only if the words as typed find nothing, because near misses would bury the real matches. */
  private async asTypedElseGuessed<Result extends { total: number }>(
    text: string | undefined,
    use: (wanted: Wanted) => Promise<Result>,
  ): Promise<Found<Result>> {
    const typed = wantedBy(text);
    const matched = await use(typed);
    const guessed = matched.total === 0 && typed.words.length > 0 ? await guess(this.db.manager, typed) : null;
    if (!guessed) return { ...matched, ...NO_GUESS, words: typed.words };
    const result = await use(guessed.wanted);
    return { ...result, similar: result.total > 0, suggestion: guessed.suggestion, words: guessed.wanted.words };
  }
}
