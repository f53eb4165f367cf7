import { Module } from '@nestjs/common';
import { DownloadsModule } from '../../discovery/downloads/downloads.module.js';
import { CitationsService } from './citations.service.js';
import { ExportsController } from './exports.controller.js';

@Module({ imports: [DownloadsModule], controllers: [ExportsController], providers: [CitationsService] })
export class ExportsModule {}
