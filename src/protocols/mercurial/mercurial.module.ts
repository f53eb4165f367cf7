import { Module } from '@nestjs/common';
import { DownloadsModule } from '../../discovery/downloads/downloads.module.js';
import { BundleService } from './bundle.service.js';
import { MercurialController } from './mercurial.controller.js';

@Module({ imports: [DownloadsModule], controllers: [MercurialController], providers: [BundleService] })
export class MercurialModule {}
