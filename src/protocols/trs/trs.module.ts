import { type MiddlewareConsumer, Module, type NestModule } from '@nestjs/common';
import { DownloadsModule } from '../../discovery/downloads/downloads.module.js';
import { TrsFilesController } from './files.controller.js';
import { TrsToolsController } from './tools.controller.js';
import { PREFIXES, TrsErrorFilter } from './trs-routes.js';

/** Serves the GA4GH Tool Registry Service 2.0.1, which shows public revisions only. */
@Module({ imports: [DownloadsModule], controllers: [TrsToolsController, TrsFilesController] })
export class TrsModule implements NestModule {
  configure(consumer: MiddlewareConsumer): void {
    consumer.apply(new TrsErrorFilter().refuseWrites).forRoutes(...PREFIXES);
  }
}
