import { Module } from '@nestjs/common';
import { PublishingModule } from '../../registry/publishing/publishing.module.js';
import { LogRecovery } from './log-recovery.js';
import { LogWriter } from './log-writer.js';
import { LogController } from './log.controller.js';
import { LogService } from './log.service.js';

@Module({
  imports: [PublishingModule],
  exports: [LogRecovery],
  controllers: [LogController],
  providers: [LogService, LogWriter, LogRecovery],
})
export class LogModule {}
