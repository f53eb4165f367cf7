import { Module } from '@nestjs/common';
import { PublishingModule } from '../publishing/publishing.module.js';
import { ReviewsController } from './reviews.controller.js';
import { ReviewsService } from './reviews.service.js';

@Module({ imports: [PublishingModule], controllers: [ReviewsController], providers: [ReviewsService] })
export class ReviewsModule {}
