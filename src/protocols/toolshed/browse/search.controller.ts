import { Get, Put } from '@nestjs/common';
import { z } from 'zod';
import { SearchService } from '../../../discovery/search/search.service.js';
import { ShedError } from '../../../formats/errors/shed-error.js';
import { Settings } from '../../../platform/config/settings.js';
import { Database } from '../../../platform/database/database.js';
import { Does, ValidQuery } from '../../../platform/http/contract.js';
import { idsOf, type Items, type Pace, type Streamed, WEIGHTS } from '../../../platform/http/pace.js';
import { ThePace } from '../../../platform/http/paced-replies.js';
import type { PageQuery } from '../../../platform/http/pages.js';
import { PACKAGE_VERSION } from '../../../platform/package.js';
import { Access, TheCaller } from '../../../registry/access/access.decorators.js';
import type { Caller } from '../../../registry/access/caller.js';
import { ToolShedRoutes } from '../tool-shed-routes.js';
import { RepositoryView } from '../views.schemas.js';
import { IndexQuery, IndexSize, RepositoryPage, SearchResults, ToolQuery } from './browse.schemas.js';
import { listRepositories, pageNumbered } from './list-repositories.js';
import { parseSearch, repositoryHits, toolHit } from './search-hits.js';

@ToolShedRoutes('api')
export class ToolShedSearchController {
  constructor(
    private readonly db: Database,
    private readonly settings: Settings,
    private readonly searcher: SearchService,
  ) {}

  @Get('repositories')
  @Access('read')
  @Does(
    'List repositories; with `page`, a page of them; with `q`, search',
    z.union([z.array(RepositoryView), RepositoryPage, SearchResults]),
  )
  async repositories(
    @ThePace() pace: Pace,
    @TheCaller() caller: Caller | null,
    @ValidQuery(IndexQuery) query: IndexQuery,
  ): Promise<Items<RepositoryView> | Streamed<RepositoryPage, 'hits'> | SearchResults> {
    const { q, page, page_size } = query;
    if (q && query.filter) throw new ShedError('invalid-request', 'Give either `q` or `filter`, not both.');
    if (q) return this.search(pace, q, pageNumbered(page ?? 1, page_size));

    const { total, repositories } = query.deleted
      ? { total: 0, repositories: [] }
      : await listRepositories(this.db.manager, pace, {
          ...query,
          caller,
          categoryId: query.category_id,
          sortBy: query.sort_by,
          descending: query.sort_desc,
          page: page ? pageNumbered(page, page_size) : undefined,
        });
    return page
      ? { total_results: total, page, page_size, hostname: this.hostname(), hits: repositories }
      : repositories;
  }

  @Get('tools')
  @Access('read')
  @Does('Search for tools', SearchResults)
  async tools(@ValidQuery(ToolQuery) query: ToolQuery): Promise<SearchResults> {
    const page = pageNumbered(query.page, query.page_size);
    const { total, rows } = await this.searcher.findTools(query.q.replaceAll('*', ' '), page);
    const hits = rows.map((tool) => toolHit(tool, query.q));
    return this.results(hits, total, page);
  }

  @Put('tools/build_search_index')
  @Access('site.admin')
  @Does('Count what search covers. There is nothing to build, because it is never behind', IndexSize)
  async indexSize(): Promise<IndexSize> {
    const { installables, tools } = await this.searcher.countIndexed();
    return { repositories_indexed: installables, tools_indexed: tools };
  }

  @Get('version')
  @Access('open')
  @Does('The version of the software, and of the Tool Shed API', z.record(z.string(), z.string()))
  version(): Record<string, string> {
    return { version: PACKAGE_VERSION, version_major: PACKAGE_VERSION.split('.', 2).join('.'), api_version: 'v2' };
  }

  private async search(pace: Pace, text: string, page: PageQuery): Promise<SearchResults> {
    const found = await this.searcher.find({ ...parseSearch(text), ...page, sort: 'relevance', forGalaxy: true });
    const { rows, total, similar, suggestion } = found;
    await pace.hold(rows.length * WEIGHTS.record, 'Ask with a lower `page_size`.');
    const hits = await pace.load(idsOf(rows), (batch) => repositoryHits(this.db.manager, batch, found));
    return { ...this.results(hits, total, page), ...(similar && { similar, suggestion }) };
  }

  /** Wraps hits in a page of results. Their scores tell only the order. */
  private results(hits: readonly object[], total: number, { offset, limit }: PageQuery): SearchResults {
    return {
      total_results: String(total),
      page: String(offset / limit + 1),
      page_size: String(limit),
      hostname: this.hostname(),
      hits: hits.map((hit, index) => ({ ...hit, score: 1 / (offset + index + 1) })),
    };
  }

  /** Returns the shed's URL with a final slash, because Galaxy appends `repository?repository_id=` to it. */
  private hostname(): string {
    return `${this.settings.url}/`;
  }
}
