import { Controller, Post } from '@nestjs/common';
import { Does, ValidBody } from '../../platform/http/contract.js';
import type { Pace } from '../../platform/http/pace.js';
import { ThePace } from '../../platform/http/paced-replies.js';
import { Access, TheCaller } from '../../registry/access/access.decorators.js';
import type { Caller } from '../../registry/access/caller.js';
import { PublishCheck, Verdict } from './checks.schemas.js';
import { ChecksService } from './checks.service.js';

/** The route only reads. It is a POST because a package's outline does not fit into a URL. */
@Controller('api/v1/publish-checks')
export class ChecksController {
  constructor(private readonly checks: ChecksService) {}

  @Post()
  @Access('read')
  @Does(
    'Tell what a publish would do, or refuse as it would. Without a credential, only what is public counts',
    Verdict,
  )
  check(
    @ThePace() pace: Pace,
    @TheCaller() caller: Caller | null,
    @ValidBody(PublishCheck) request: PublishCheck,
  ): Promise<Verdict> {
    return this.checks.check(pace, caller, request);
  }
}
