import { Module } from '@nestjs/common';
import { RevisionsModule } from '../../registry/revisions/revisions.module.js';
import { CitationsService } from './citations.service.js';
import { ExportsController } from './exports.controller.js';

@Module({ imports: [RevisionsModule], controllers: [ExportsController], providers: [CitationsService] })
export class ExportsModule {}
