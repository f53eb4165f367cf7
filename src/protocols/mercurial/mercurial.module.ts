import { Module } from '@nestjs/common';
import { RevisionsModule } from '../../registry/revisions/revisions.module.js';
import { BundleService } from './bundle.service.js';
import { MercurialController } from './mercurial.controller.js';

@Module({ imports: [RevisionsModule], controllers: [MercurialController], providers: [BundleService] })
export class MercurialModule {}
