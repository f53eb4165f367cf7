import { Module } from '@nestjs/common';
import { RevisionsModule } from '../../registry/revisions/revisions.module.js';
import { ReviewsController } from './reviews.controller.js';
import { ReviewsService } from './reviews.service.js';

@Module({ imports: [RevisionsModule], controllers: [ReviewsController], providers: [ReviewsService] })
export class ReviewsModule {}
