import { Controller, Delete, Get, Param, Patch, Post } from '@nestjs/common';
import { Does, ValidBody, ValidQuery } from '../../platform/http/contract.js';
import { pageOf, PageQuery, type Slice } from '../../platform/http/pages.js';
import { Access, TheCaller } from '../../registry/access/access.decorators.js';
import type { Caller } from '../../registry/access/caller.js';
import { AUTOMATE, ScopeQuery } from '../automation/automation-scope.js';
import { DeliveryView, NewWebhook, WebhookChange, WebhookView, WebhookWithSecret } from './webhooks.schemas.js';
import { WebhooksService } from './webhooks.service.js';

@Controller('api/v1/webhooks')
export class WebhooksController {
  constructor(private readonly webhooks: WebhooksService) {}

  @Get()
  @Access(AUTOMATE)
  @Does('List webhooks', pageOf(WebhookView))
  list(@TheCaller() caller: Caller, @ValidQuery(ScopeQuery) query: ScopeQuery): Promise<Slice<WebhookView>> {
    return this.webhooks.list(caller, query);
  }

  @Post()
  @Access(AUTOMATE)
  @Does('Have a URL told of publishes, yanks and deprecations', WebhookWithSecret, 201)
  create(@TheCaller() caller: Caller, @ValidBody(NewWebhook) fields: NewWebhook): Promise<WebhookWithSecret> {
    return this.webhooks.create(caller, fields);
  }

  @Get(':webhook')
  @Access(AUTOMATE)
  @Does('Show a webhook', WebhookView)
  show(@TheCaller() caller: Caller, @Param('webhook') id: string): Promise<WebhookView> {
    return this.webhooks.show(caller, id);
  }

  @Patch(':webhook')
  @Access(AUTOMATE)
  @Does('Change the fields that are given', WebhookView)
  update(
    @TheCaller() caller: Caller,
    @Param('webhook') id: string,
    @ValidBody(WebhookChange) change: WebhookChange,
  ): Promise<WebhookView> {
    return this.webhooks.update(caller, id, change);
  }

  @Delete(':webhook')
  @Access(AUTOMATE)
  @Does('Remove a webhook, with its log and whatever it is still owed')
  remove(@TheCaller() caller: Caller, @Param('webhook') id: string): Promise<void> {
    return this.webhooks.remove(caller, id);
  }

  @Post(':webhook/secret')
  @Access(AUTOMATE)
  @Does('Replace the secret that deliveries are signed with', WebhookWithSecret)
  renewSecret(@TheCaller() caller: Caller, @Param('webhook') id: string): Promise<WebhookWithSecret> {
    return this.webhooks.renewSecret(caller, id);
  }

  @Post(':webhook/ping')
  @Access(AUTOMATE)
  @Does('Send a delivery that tells of nothing', DeliveryView, 202)
  ping(@TheCaller() caller: Caller, @Param('webhook') id: string): Promise<DeliveryView> {
    return this.webhooks.send(caller, id);
  }

  @Get(':webhook/deliveries')
  @Access(AUTOMATE)
  @Does('List its last deliveries with their attempts, newest first', pageOf(DeliveryView))
  deliveries(
    @TheCaller() caller: Caller,
    @Param('webhook') id: string,
    @ValidQuery(PageQuery) page: PageQuery,
  ): Promise<Slice<DeliveryView>> {
    return this.webhooks.deliveries(caller, id, page);
  }

  @Post(':webhook/deliveries/:delivery/resend')
  @Access(AUTOMATE)
  @Does('Tell of the same change again, in a new delivery', DeliveryView, 202)
  resend(
    @TheCaller() caller: Caller,
    @Param('webhook') id: string,
    @Param('delivery') deliveryId: string,
  ): Promise<DeliveryView> {
    return this.webhooks.send(caller, id, deliveryId);
  }
}
