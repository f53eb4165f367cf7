import { Module } from '@nestjs/common';
import { CompareService } from './compare.service.js';
import { DownloadsController } from './downloads/downloads.controller.js';
import { DownloadsService } from './downloads/downloads.service.js';
import { HistoryService } from './history/history.service.js';
import { ArchiveReader } from './publish/archive-reader.js';
import { PublishController } from './publish/publish.controller.js';
import { PublishService } from './publish/publish.service.js';
import { RevisionsController } from './revisions.controller.js';
import { RevisionsService } from './revisions.service.js';
import { SignaturesController } from './signatures/signatures.controller.js';
import { WithdrawalsController } from './withdrawals.controller.js';
import { WithdrawalsService } from './withdrawals.service.js';

@Module({
  controllers: [
    PublishController,
    RevisionsController,
    DownloadsController,
    SignaturesController,
    WithdrawalsController,
  ],
  providers: [
    ArchiveReader,
    PublishService,
    HistoryService,
    RevisionsService,
    CompareService,
    DownloadsService,
    WithdrawalsService,
  ],
  exports: [ArchiveReader, PublishService, RevisionsService, DownloadsService, WithdrawalsService],
})
export class RevisionsModule {}
