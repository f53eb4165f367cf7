import { Controller, Get } from '@nestjs/common';
import { Does, ListedAs, ValidQuery } from '../../platform/http/contract.js';
import type { Pace } from '../../platform/http/pace.js';
import { ThePace } from '../../platform/http/paced-replies.js';
import { Access } from '../../registry/access/access.decorators.js';
import { Revision } from '../../registry/revisions/revision.entities.js';
import { TheRevision } from '../../registry/revisions/the-revision.js';
import { CompareQuery, Comparison } from './compare.schemas.js';
import { CompareService } from './compare.service.js';

@Controller('api/v1/installables/:owner/:name')
@ListedAs('Revisions')
export class CompareController {
  constructor(private readonly comparisons: CompareService) {}

  @Get('compare/:from/:to')
  @Access('read')
  @Does('Compare the files, tools and pins of two revisions', Comparison)
  compare(
    @ThePace() pace: Pace,
    @TheRevision('from') from: Revision,
    @TheRevision('to') to: Revision,
    @ValidQuery(CompareQuery) query: CompareQuery,
  ): Promise<Comparison> {
    return this.comparisons.compare(pace, from, to, query);
  }
}
