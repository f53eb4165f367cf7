import { Module } from '@nestjs/common';
import { ChangesModule } from '../changes/changes.module.js';
import { DeliveriesService } from './deliveries.service.js';
import { WebhooksController } from './webhooks.controller.js';
import { WebhooksService } from './webhooks.service.js';

@Module({
  imports: [ChangesModule],
  controllers: [WebhooksController],
  providers: [WebhooksService, DeliveriesService],
})
export class WebhooksModule {}
