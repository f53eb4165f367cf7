import { Controller, Get } from '@nestjs/common';
import { Does, ValidQuery } from '../../platform/http/contract.js';
import type { Pace } from '../../platform/http/pace.js';
import { ThePace } from '../../platform/http/paced-replies.js';
import type { Slice } from '../../platform/http/pages.js';
import { Access } from '../../registry/access/access.decorators.js';
import { FacetsView, type FoundInstallable, FoundPage, SearchFilter, SearchQuery } from './search.schemas.js';
import { SearchService } from './search.service.js';

@Controller('api/v1')
export class SearchController {
  constructor(private readonly searches: SearchService) {}

  @Get('installables')
  @Access('read')
  @Does('List or search installables', FoundPage)
  search(@ThePace() pace: Pace, @ValidQuery(SearchQuery) query: SearchQuery): Promise<Slice<FoundInstallable>> {
    return this.searches.search(pace, query);
  }

  @Get('facets')
  @Access('read')
  @Does('Count the results of a search by type, tag, owner, annotation and format', FacetsView)
  facets(@ValidQuery(SearchFilter) filter: SearchFilter): Promise<FacetsView> {
    return this.searches.facets(filter);
  }
}
