import { Module } from '@nestjs/common';
import { RevisionsModule } from '../../registry/revisions/revisions.module.js';
// The service uses its table only in SQL, so nothing else would load the entity.
import './download-count.entity.js';
import { DownloadsController } from './downloads.controller.js';
import { DownloadsService } from './downloads.service.js';
import { OwnerDownloadsController } from './owner-downloads.controller.js';
import { OwnerDownloadsService } from './owner-downloads.service.js';

@Module({
  imports: [RevisionsModule],
  controllers: [DownloadsController, OwnerDownloadsController],
  providers: [DownloadsService, OwnerDownloadsService],
  exports: [DownloadsService],
})
export class DownloadsModule {}
