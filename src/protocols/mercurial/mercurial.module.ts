import { type MiddlewareConsumer, Module, type NestModule } from '@nestjs/common';
import { DownloadsModule } from '../../discovery/downloads/downloads.module.js';
import { Settings } from '../../platform/config/settings.js';
import { takeTokenAsPassword } from '../basic-credential.js';
import { BundleService } from './bundle.service.js';
import { DeltaJob } from './delta-job.js';
import { DeltaStore } from './delta-store.js';
import { MercurialController } from './mercurial.controller.js';

@Module({
  imports: [DownloadsModule],
  controllers: [MercurialController],
  providers: [BundleService, DeltaStore, DeltaJob],
})
export class MercurialModule implements NestModule {
  constructor(private readonly settings: Settings) {}

  configure(consumer: MiddlewareConsumer): void {
    if (this.settings.env.SHED_REQUIRE_LOGIN) consumer.apply(takeTokenAsPassword).forRoutes(MercurialController);
  }
}
