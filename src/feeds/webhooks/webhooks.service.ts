import { Injectable } from '@nestjs/common';
import { type EntityManager, IsNull } from 'typeorm';
import { atField, ShedError } from '../../formats/errors/shed-error.js';
import { parseId } from '../../platform/database/columns.js';
import { Database, takeTurn } from '../../platform/database/database.js';
import { updateIfChanged } from '../../platform/database/rows.js';
import { type PageQuery, Slice } from '../../platform/http/pages.js';
import { scheduleJobs } from '../../platform/jobs/job.entity.js';
import { webUrl } from '../../platform/outbound/fetcher.js';
import { actingOwner, type Caller } from '../../registry/access/caller.js';
import { findInstallable } from '../../registry/installables/find-installable.js';
import {
  listManaged,
  managed,
  refuseTooMany,
  requireManager,
  type ScopeQuery,
  subjectOf,
} from '../automation/automation-scope.js';
import { DeliveriesService, newSecret } from './deliveries.service.js';
import { Delivery, DELIVERY_JOB, Webhook } from './webhook.entities.js';
import {
  DeliveryRequested,
  WebhookCreated,
  WebhookDeleted,
  type WebhookEventKind,
  WebhookSecretRenewed,
  WebhookUpdated,
} from './webhooks.events.js';
import type { DeliveryView, NewWebhook, WebhookChange, WebhookView, WebhookWithSecret } from './webhooks.schemas.js';

/** With this many deliveries pending, no more are sent on request, so a webhook cannot be made to flood a server. */
const MAX_PENDING = 20;

@Injectable()
export class WebhooksService {
  constructor(
    private readonly db: Database,
    private readonly sender: DeliveriesService,
  ) {}

  async list(caller: Caller, query: ScopeQuery): Promise<Slice<WebhookView>> {
    const [found, total] = await listManaged(this.db.manager, caller, Webhook, query);
    return new Slice(found.map(viewWebhook), total, query);
  }

  async show(caller: Caller, id: string): Promise<WebhookView> {
    return viewWebhook(await find(this.db.manager, caller, id));
  }

  async create(
    caller: Caller,
    { owner = actingOwner(caller), name, url, events }: NewWebhook,
  ): Promise<WebhookWithSecret> {
    await atField('url', () => webUrl(url));
    return this.db.write(caller, async (tx) => {
      if (name) await atField('name', findInstallable(tx, { owner: owner ?? '', name }, caller));
      await atField('owner', requireManager(tx, caller, { owner, name }));
      await takeTurn(tx, `webhooks of ${owner ?? ''}`);
      refuseTooMany(await tx.countBy(Webhook, { owner: owner ?? IsNull() }), 'webhooks');
      const fields = { owner, name: name ?? null, url, events, active: true, pauseReason: null, secret: newSecret() };
      const webhook = await tx.save(tx.create(Webhook, fields), { transaction: false });
      WebhookCreated.emit(tx, caller, subjectOf(webhook), { webhook: webhook.id });
      return { ...viewWebhook(webhook), secret: webhook.secret };
    });
  }

  async update(caller: Caller, id: string, change: WebhookChange): Promise<WebhookView> {
    const { url } = change;
    if (url) await atField('url', () => webUrl(url));
    const cleared = { ...(change.active && { pauseReason: null }), ...(url && { quietUntil: null }) };
    return viewWebhook(await this.change(caller, id, WebhookUpdated, { ...change, ...cleared }));
  }

  async renewSecret(caller: Caller, id: string): Promise<WebhookWithSecret> {
    const webhook = await this.change(caller, id, WebhookSecretRenewed, { secret: newSecret() });
    return { ...viewWebhook(webhook), secret: webhook.secret };
  }

  remove(caller: Caller, id: string): Promise<void> {
    return this.db.write(caller, async (tx) => {
      const webhook = await lock(tx, caller, id);
      await tx.delete(Webhook, webhook.id);
      WebhookDeleted.emit(tx, caller, subjectOf(webhook), { webhook: webhook.id });
    });
  }

  async deliveries(caller: Caller, id: string, page: PageQuery): Promise<Slice<DeliveryView>> {
    const db = this.db.manager;
    const where = { webhookId: (await find(db, caller, id)).id };
    const [found, total] = await db.findAndCount(Delivery, {
      where,
      order: { id: 'DESC' },
      skip: page.offset,
      take: page.limit,
    });
    return new Slice(await this.sender.views(db, found), total, page);
  }

  /** Queues a new delivery, which repeats the change of an earlier one or else is a ping. */
  send(caller: Caller, id: string, earlierId?: string): Promise<DeliveryView> {
    return this.db.write(caller, async (tx) => {
      const webhook = await lock(tx, caller, id);
      const webhookId = webhook.id;
      const earlier =
        earlierId === undefined
          ? { event: 'ping', changeId: null }
          : await tx.findOneBy(Delivery, { webhookId, id: parseId(earlierId) });
      if (!earlier) throw new ShedError('not-found', `The webhook ${id} has no delivery ${earlierId ?? ''}.`);
      if ((await tx.countBy(Delivery, { webhookId, status: 'pending' })) >= MAX_PENDING) {
        throw new ShedError('too-many', `The webhook ${id} has ${MAX_PENDING} deliveries that are still being tried.`);
      }
      const delivery = await tx.save(
        tx.create(Delivery, { webhookId, event: earlier.event, changeId: earlier.changeId }),
        { transaction: false },
      );
      await scheduleJobs(tx, DELIVERY_JOB, [delivery.id]);
      DeliveryRequested.emit(tx, caller, subjectOf(webhook), { webhook: webhook.id });
      return (await this.sender.views(tx, [delivery]))[0] as DeliveryView;
    });
  }

  private change(caller: Caller, id: string, kind: WebhookEventKind, change: Partial<Webhook>): Promise<Webhook> {
    return this.db.write(caller, async (tx) => {
      const webhook = await lock(tx, caller, id);
      if (await updateIfChanged(tx, Webhook, { id: webhook.id }, change)) {
        kind.emit(tx, caller, subjectOf(webhook), { webhook: webhook.id });
      }
      return tx.findOneByOrFail(Webhook, { id: webhook.id });
    });
  }
}

async function find(db: EntityManager, caller: Caller, id: string): Promise<Webhook> {
  return managed(db, caller, await db.findOneBy(Webhook, { id: parseId(id) }), `webhook ${id}`);
}

/** A write locks the webhook's row, so that nobody removes it meanwhile. */
async function lock(tx: EntityManager, caller: Caller, id: string): Promise<Webhook> {
  const webhook = await tx.findOne(Webhook, { where: { id: parseId(id) }, lock: { mode: 'for_no_key_update' } });
  return managed(tx, caller, webhook, `webhook ${id}`);
}

function viewWebhook({ id, owner, name, url, events, active, pauseReason, createdAt }: Webhook): WebhookView {
  return { id, owner, name, url, events, active, pauseReason, createdAt: createdAt.toISOString() };
}
