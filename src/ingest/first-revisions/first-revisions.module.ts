import { Module } from '@nestjs/common';
import { InstallablesModule } from '../../registry/installables/installables.module.js';
import { PublishingModule } from '../../registry/publishing/publishing.module.js';
import { SuitesModule } from '../../registry/suites/suites.module.js';
import { FirstRevisionsController } from './first-revisions.controller.js';

@Module({ imports: [InstallablesModule, PublishingModule, SuitesModule], controllers: [FirstRevisionsController] })
export class FirstRevisionsModule {}
