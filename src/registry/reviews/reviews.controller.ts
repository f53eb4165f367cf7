import { Controller, Get, Post } from '@nestjs/common';
import { Does, ValidBody, ValidQuery } from '../../platform/http/contract.js';
import { pageOf, type Slice } from '../../platform/http/pages.js';
import { Access, TheCaller, TheInstallable } from '../access/access.decorators.js';
import type { Caller } from '../access/caller.js';
import type { Installable } from '../installables/installable.entities.js';
import { InstallableView } from '../installables/installables.schemas.js';
import { Reason } from '../revisions/revisions.schemas.js';
import { Approval, Approved, Review, ReviewQuery } from './reviews.schemas.js';
import { ReviewsService } from './reviews.service.js';

@Controller('api/v1/reviews')
export class ReviewsController {
  constructor(private readonly reviews: ReviewsService) {}

  @Get()
  @Access('signed-in')
  @Does('List what is under review and yours, or for a site admin all of it, oldest first', pageOf(Review))
  list(@TheCaller() caller: Caller, @ValidQuery(ReviewQuery) query: ReviewQuery): Promise<Slice<Review>> {
    return this.reviews.list(caller, query);
  }

  @Post(':owner/:name/approve')
  @Access('site.admin')
  @Does('Make it public, with revisions that are held for it', Approved)
  approve(
    @TheCaller() caller: Caller,
    @TheInstallable() installable: Installable,
    @ValidBody(Approval) approval: Approval,
  ): Promise<Approved> {
    return this.reviews.approve(caller, installable, approval);
  }

  @Post(':owner/:name/reject')
  @Access('site.admin')
  @Does('Tell its maintainers why it stays hidden. Its revisions are no longer held', InstallableView)
  reject(
    @TheCaller() caller: Caller,
    @TheInstallable() installable: Installable,
    @ValidBody(Reason) { reason }: Reason,
  ): Promise<InstallableView> {
    return this.reviews.reject(caller, installable, reason);
  }

  @Post(':owner/:name/resubmit')
  @Access('installable.resubmit')
  @Does(
    'Ask for another look. The rejected revisions are held again, unless another has followed them',
    InstallableView,
  )
  resubmit(@TheCaller() caller: Caller, @TheInstallable() installable: Installable): Promise<InstallableView> {
    return this.reviews.resubmit(caller, installable);
  }
}
