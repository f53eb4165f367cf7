import { Module } from '@nestjs/common';
import { ArchivesController } from './archives.controller.js';
import { ArchivesService } from './archives.service.js';
import { RevisionsController } from './revisions.controller.js';
import { RevisionsService } from './revisions.service.js';
import { SignaturesController } from './signatures/signatures.controller.js';
import { SignaturesService } from './signatures/signatures.service.js';
import { WithdrawalsController } from './withdrawals.controller.js';
import { WithdrawalsService } from './withdrawals.service.js';

@Module({
  controllers: [RevisionsController, ArchivesController, SignaturesController, WithdrawalsController],
  providers: [RevisionsService, ArchivesService, SignaturesService, WithdrawalsService],
  exports: [ArchivesService, WithdrawalsService],
})
export class RevisionsModule {}
