import { Module } from '@nestjs/common';
import { AuthModule } from '../../registry/auth/auth.module.js';
import { PublishingModule } from '../../registry/publishing/publishing.module.js';
import { Gatekeeper } from './gatekeeper.js';
import { Issuers } from './issuers.js';
import { JobTokensController } from './job-tokens.controller.js';
import { JobTokensService } from './job-tokens.service.js';
import { TrustsController } from './trusts.controller.js';
import { TrustsService } from './trusts.service.js';

@Module({
  imports: [AuthModule, PublishingModule],
  controllers: [JobTokensController, TrustsController],
  providers: [Gatekeeper, Issuers, JobTokensService, TrustsService],
})
export class TrustedPublishersModule {}
