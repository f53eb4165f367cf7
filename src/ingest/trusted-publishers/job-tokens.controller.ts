import { Controller, Post } from '@nestjs/common';
import { Does, ValidBody } from '../../platform/http/contract.js';
import { Access } from '../../registry/access/access.decorators.js';
import { JobTokensService } from './job-tokens.service.js';
import { IssuedJobToken, JobTokenView, Renewal, Trade } from './trusted-publishers.schemas.js';

@Controller('api/v1/job-tokens')
export class JobTokensController {
  constructor(private readonly tokens: JobTokensService) {}

  @Post()
  @Access('open')
  @Does("Trade a trusted CI job's identity token, once, for a token of minutes", IssuedJobToken, 201)
  trade(@ValidBody(Trade) trade: Trade): Promise<IssuedJobToken> {
    return this.tokens.trade(trade);
  }

  @Post('renewals')
  @Access('open')
  @Does("Give a job's token its minutes again", JobTokenView)
  renew(@ValidBody(Renewal) { renewalToken }: Renewal): Promise<JobTokenView> {
    return this.tokens.renew(renewalToken);
  }
}
