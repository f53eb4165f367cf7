import { Module } from '@nestjs/common';
import { LogModule } from '../../feeds/log/log.module.js';
import { InstallablesModule } from '../../registry/installables/installables.module.js';
import { KeysModule } from '../../registry/keys/keys.module.js';
import { PublishingModule } from '../../registry/publishing/publishing.module.js';
import { RevisionsModule } from '../../registry/revisions/revisions.module.js';
import { HandOverController } from './hand-over.controller.js';
import { HandOverService } from './hand-over.service.js';
import { ImportServices } from './workshop.js';

/** A mirror runs imports in the server. `shed admin import` boots the same modules to run one. */
@Module({
  imports: [InstallablesModule, KeysModule, LogModule, PublishingModule, RevisionsModule],
  controllers: [HandOverController],
  providers: [HandOverService, ImportServices],
  exports: [ImportServices],
})
export class ImportsModule {}
