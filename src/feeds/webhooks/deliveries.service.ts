import { createHmac, randomBytes } from 'node:crypto';
import { Injectable, Logger, type OnModuleInit } from '@nestjs/common';
import { Any, type EntityManager } from 'typeorm';
import { FetchError } from '../../formats/errors/fetch-error.js';
import { ShedError } from '../../formats/errors/shed-error.js';
import { Settings } from '../../platform/config/settings.js';
import { Database } from '../../platform/database/database.js';
import type { Actor } from '../../platform/database/events.js';
import { JobRunner } from '../../platform/jobs/job-runner.js';
import { Job, scheduleJobs } from '../../platform/jobs/job.entity.js';
import { fetcherFor } from '../../platform/outbound/fetcher.js';
import { subjectOf } from '../automation/automation-scope.js';
import { endWithInstallable } from '../automation/end-with-installable.js';
import { ChangeFeed } from '../changes/change-feed.js';
import { viewChanges } from '../changes/changes.service.js';
import { Delivery, DELIVERY_JOB, Webhook } from './webhook.entities.js';
import { WebhookPaused } from './webhooks.events.js';
import type { DeliveryView } from './webhooks.schemas.js';

/** One of these pauses follows each failed attempt. They add up to a day and a half. */
const PAUSE_SECONDS = [1, 4, 30, 5 * 60, 30 * 60, 2 * 3600, 8 * 3600, 24 * 3600];
const LONGEST_RETRY_AFTER_SECONDS = 24 * 3600;
const GONE = 410;
const REPLY_SECONDS = 15;
const DELIVERIES_AT_ONCE = 8;
const KEPT_DELIVERIES = 200;
const SECRET_PREFIX = 'whsec_';
const SENDER: Actor = { kind: 'service', name: 'webhooks', tokenId: null };

/** An outcome is how one attempt went, with the seconds of any Retry-After. */
type Outcome = Omit<DeliveryView['attempts'][number], 'at'> & { retryAfter?: number };

export function newSecret(): string {
  return SECRET_PREFIX + randomBytes(24).toString('base64');
}

/** A job sends each delivery, signed as the Standard Webhooks specification says. */
@Injectable()
export class DeliveriesService implements OnModuleInit {
  constructor(
    private readonly db: Database,
    private readonly settings: Settings,
    private readonly jobs: JobRunner,
    feed: ChangeFeed,
  ) {
    feed.onChanges(oweDeliveries);
    endWithInstallable(db.events, Webhook);
  }

  onModuleInit(): void {
    this.jobs.register(DELIVERY_JOB, {
      concurrency: DELIVERIES_AT_ONCE,
      run: (id, signal) => this.deliver(id, signal),
    });
  }

  async views(db: EntityManager, deliveries: readonly Delivery[]): Promise<DeliveryView[]> {
    const changes = await viewChanges(
      db,
      deliveries.flatMap(({ changeId }) => changeId ?? []),
    );
    const jobs = await db.findBy(Job, { kind: DELIVERY_JOB, subject: Any(deliveries.map(({ id }) => id)) });
    return deliveries.map(({ id, status, event, changeId, attempts, createdAt }) => {
      const data = changes.find(({ cursor }) => cursor === String(changeId)) ?? null;
      const due = status === 'pending' ? jobs.find(({ subject }) => subject === id)?.dueAt : undefined;
      const payload = { type: event, timestamp: createdAt.toISOString(), shed: this.settings.url, data };
      return { id, status, payload, attempts, nextAttemptAt: due?.toISOString() ?? null };
    });
  }

  private async deliver(id: number, signal: AbortSignal): Promise<number | null> {
    const db = this.db.manager;
    const delivery = await db.findOneBy(Delivery, { id, status: 'pending' });
    const webhook = delivery && (await db.findOneBy(Webhook, { id: delivery.webhookId }));
    if (!delivery || !webhook) return null;

    // A ping is its owner's own test, so nothing holds it back.
    const isPing = delivery.changeId === null;
    const isWanted = webhook.active || isPing;
    const quietSeconds = ((webhook.quietUntil?.getTime() ?? 0) - Date.now()) / 1000;
    if (webhook.active && !isPing && quietSeconds > 0) return quietSeconds;

    const at = new Date().toISOString();
    const { retryAfter = 0, ...outcome }: Outcome = isWanted
      ? await this.send(webhook, delivery, signal)
      : { status: null, error: 'The webhook is paused.' };
    const mayPass = outcome.error !== null && isWanted && outcome.status !== GONE;
    const pause = mayPass ? PAUSE_SECONDS[delivery.attempts.length] : undefined;
    const status = outcome.error === null ? 'delivered' : pause === undefined ? 'failed' : 'pending';
    await this.db.write(null, async (tx) => {
      if (outcome.status === GONE) await pauseGone(tx, webhook);
      if (retryAfter > 0) {
        await tx.query('UPDATE webhooks SET quiet_until = greatest(quiet_until, $3) WHERE id = $1 AND url = $2', [
          webhook.id,
          webhook.url,
          new Date(Date.now() + retryAfter * 1000),
        ]);
      }
      await tx.update(Delivery, id, { status, attempts: [...delivery.attempts, { at, ...outcome }] });
    });
    if (status === 'failed') {
      // The error's text is left out, because the URL in it often holds a secret.
      const cause = isWanted ? `its last attempt got ${outcome.status ?? 'no reply'}` : 'the webhook is paused';
      Logger.warn(`The delivery ${id} (${delivery.event}) of the webhook ${webhook.id} is given up: ${cause}.`);
    }
    await db.query(
      `DELETE FROM deliveries WHERE status <> 'pending'
       AND id IN (SELECT id FROM deliveries WHERE webhook_id = $1 ORDER BY id DESC OFFSET $2)`,
      [webhook.id, KEPT_DELIVERIES],
    );
    return pause === undefined ? null : Math.max(pause, retryAfter);
  }

  /** Makes one attempt. The reply's body is never read, so a webhook is no way to look at another server. */
  private async send({ url, secret }: Webhook, delivery: Delivery, signal: AbortSignal): Promise<Outcome> {
    const [view] = await this.views(this.db.manager, [delivery]);
    const body = JSON.stringify(view?.payload);
    // The id includes the time, because a restored shed gives out its lost ids again.
    const [id, timestamp] = [
      `msg_${delivery.id}_${delivery.createdAt.getTime()}`,
      String(Math.floor(Date.now() / 1000)),
    ];
    const key = Buffer.from(secret.slice(SECRET_PREFIX.length), 'base64');
    const headers = {
      'Content-Type': 'application/json',
      'Webhook-Id': id,
      'Webhook-Timestamp': timestamp,
      'Webhook-Signature': `v1,${createHmac('sha256', key).update(`${id}.${timestamp}.${body}`).digest('base64')}`,
    };
    try {
      const options = { headers, body: Buffer.from(body), signal, seconds: REPLY_SECONDS, maxBytes: 0, once: true };
      return await fetcherFor(this.settings).fetch(url, options, (_, { status }) =>
        Promise.resolve({ status, error: null }),
      );
    } catch (error) {
      if (!(error instanceof ShedError)) throw error;
      if (!(error instanceof FetchError)) return { status: null, error: error.message };
      const retryAfter = Math.min((error.pauseMs ?? 0) / 1000, LONGEST_RETRY_AFTER_SECONDS);
      return { status: error.status ?? null, error: error.message, retryAfter };
    }
  }
}

/** Pauses a webhook whose receiver is gone, unless its owner has paused or moved it meanwhile. */
async function pauseGone(tx: EntityManager, webhook: Webhook): Promise<void> {
  const { id, url } = webhook;
  const pauseReason = `Its URL answered ${GONE} Gone.`;
  const { affected } = await tx.update(Webhook, { id, url, active: true }, { active: false, pauseReason });
  if (affected) WebhookPaused.emit(tx, SENDER, subjectOf(webhook), { webhook: id });
}

/**
 * Adds a delivery, and the job that sends it, for each webhook that has asked for one of these changes. A paused
 * webhook gets one too, so that its log shows what it has missed.
 */
async function oweDeliveries(tx: EntityManager, changeIds: number[]): Promise<void> {
  const owed = await tx.query<{ id: number }[]>(
    `INSERT INTO deliveries (webhook_id, change_id, event)
     SELECT w.id, c.id, action FROM changes c JOIN audit_records a ON a.id = c.audit_id JOIN webhooks w
       ON action = ANY(events) AND (w.owner IS NULL OR w.owner = a.owner) AND coalesce(w.name, a.name) = a.name
     WHERE c.id = ANY($1) ORDER BY c.id
     -- A webhook that is being deleted must not fail the write.
     FOR KEY SHARE OF w
     RETURNING id`,
    [changeIds],
  );
  if (owed.length > 0)
    await scheduleJobs(
      tx,
      DELIVERY_JOB,
      owed.map(({ id }) => id),
    );
}
