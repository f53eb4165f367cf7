import { type MiddlewareConsumer, Module, type NestModule } from '@nestjs/common';
import { DownloadsModule } from '../../discovery/downloads/downloads.module.js';
import { Settings } from '../../platform/config/settings.js';
import { takeTokenAsPassword } from '../basic-credential.js';
import { TrsFilesController } from './files.controller.js';
import { TrsToolsController } from './tools.controller.js';
import { PREFIXES, TrsErrorFilter } from './trs-routes.js';

/** Serves the GA4GH Tool Registry Service 2.0.1, which shows public revisions only. */
@Module({ imports: [DownloadsModule], controllers: [TrsToolsController, TrsFilesController] })
export class TrsModule implements NestModule {
  constructor(private readonly settings: Settings) {}

  configure(consumer: MiddlewareConsumer): void {
    consumer.apply(new TrsErrorFilter().refuseWrites).forRoutes(...PREFIXES);
    if (this.settings.env.SHED_REQUIRE_LOGIN) consumer.apply(takeTokenAsPassword).forRoutes(...PREFIXES);
  }
}
