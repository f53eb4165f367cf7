import { Module } from '@nestjs/common';
import { RevisionsModule } from '../../registry/revisions/revisions.module.js';
import { GuidesController } from './guides.controller.js';
import { GuidesService } from './guides.service.js';

@Module({ imports: [RevisionsModule], controllers: [GuidesController], providers: [GuidesService] })
export class GuidesModule {}
