import { Module } from '@nestjs/common';
import { RevisionsModule } from '../../registry/revisions/revisions.module.js';
// The service uses its table only in SQL, so nothing else would load the entity.
import './download-count.entity.js';
import { DownloadsController } from './downloads.controller.js';
import { DownloadsService } from './downloads.service.js';

@Module({
  imports: [RevisionsModule],
  controllers: [DownloadsController],
  providers: [DownloadsService],
  exports: [DownloadsService],
})
export class DownloadsModule {}
