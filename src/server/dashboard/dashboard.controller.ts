import { Controller, Get } from '@nestjs/common';
import { Does, ValidQuery } from '../../platform/http/contract.js';
import type { Pace } from '../../platform/http/pace.js';
import { ThePace } from '../../platform/http/paced-replies.js';
import { pageOf, PageQuery, type Slice } from '../../platform/http/pages.js';
import { Access, TheCaller } from '../../registry/access/access.decorators.js';
import type { Caller } from '../../registry/access/caller.js';
import { Concern, OwnInstallable, OwnQuery } from './dashboard.schemas.js';
import { DashboardService } from './dashboard.service.js';

@Controller('api/v1/me')
export class DashboardController {
  constructor(private readonly dashboard: DashboardService) {}

  @Get('installables')
  @Access('signed-in')
  @Does('List all that you can publish to, by any route', pageOf(OwnInstallable))
  installables(
    @ThePace() pace: Pace,
    @TheCaller() caller: Caller,
    @ValidQuery(OwnQuery) query: OwnQuery,
  ): Promise<Slice<OwnInstallable>> {
    return this.dashboard.installables(pace, caller, query);
  }

  @Get('concerns')
  @Access('signed-in')
  @Does('List what needs your attention, as far as the credential may see it, the most pressing first', pageOf(Concern))
  concerns(
    @ThePace() pace: Pace,
    @TheCaller() caller: Caller,
    @ValidQuery(PageQuery) page: PageQuery,
  ): Promise<Slice<Concern>> {
    return this.dashboard.concerns(pace, caller, page);
  }
}
