import { Module } from '@nestjs/common';
import { TagsModule } from '../../registry/tags/tags.module.js';
import { CrawlersController } from './crawlers.controller.js';
import { PageFactsService } from './page-facts.service.js';

@Module({ imports: [TagsModule], controllers: [CrawlersController], providers: [PageFactsService] })
export class CrawlersModule {}
