import { Module } from '@nestjs/common';
import { PublishingModule } from '../../registry/publishing/publishing.module.js';
import { GuidesController } from './guides.controller.js';
import { GuidesService } from './guides.service.js';

@Module({ imports: [PublishingModule], controllers: [GuidesController], providers: [GuidesService] })
export class GuidesModule {}
