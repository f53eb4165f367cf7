import { z } from 'zod';
import { anyInstallableName, anyOwnerName, time } from '../../platform/http/fields.js';
import { ChangeView } from '../changes/changes.schemas.js';

const USUAL_EVENTS = ['revision.publish', 'revision.yank', 'installable.deprecate'] as const;
export const EVENTS = [
  ...USUAL_EVENTS,
  'revision.unyank',
  'revision.replace',
  'revision.quarantine',
  'revision.unquarantine',
  'installable.undeprecate',
] as const;
export type WebhookEvent = (typeof EVENTS)[number];

const url = z.string().trim().min(1).max(2000);
const events = z.array(z.enum(EVENTS)).min(1, 'must name at least one event').max(50);

export const WebhookChange = z.strictObject({
  url: url.optional(),
  events: events.optional(),
  active: z.boolean().optional().describe('While it is false, each event is logged as a failed delivery, and not sent'),
});

export const NewWebhook = z.strictObject({
  url,
  owner: anyOwnerName
    .nullish()
    .describe('You, unless a group of yours is named. Null is the whole shed, for site admins'),
  name: anyInstallableName.optional().describe("Only this installable of the owner's"),
  events: events.default([...USUAL_EVENTS]),
});

export const WebhookView = z
  .object({
    id: z.int(),
    owner: z.string().nullable(),
    name: z.string().nullable(),
    url: z.string(),
    events: z.array(z.enum(EVENTS)),
    active: z.boolean(),
    pauseReason: z.string().nullable().describe('Why the shed has paused it. Null if it is active, or a person did'),
    createdAt: time,
  })
  .meta({ id: 'Webhook' });

export const WebhookWithSecret = WebhookView.extend({
  secret: z.string().describe('To check signatures with. It is shown only now'),
}).meta({ id: 'WebhookWithSecret' });

export const Payload = z
  .object({
    type: z.string().describe('The event, or `ping`'),
    timestamp: time,
    shed: z.string().describe('Its public URL'),
    data: ChangeView.nullable().describe('As in the change feed; null for a ping'),
  })
  .meta({ id: 'WebhookPayload' });

export const DeliveryView = z
  .object({
    id: z.int(),
    status: z.enum(['pending', 'delivered', 'failed']),
    payload: Payload,
    attempts: z.array(
      z.object({ at: time, status: z.int().nullable().describe('Of the reply'), error: z.string().nullable() }),
    ),
    nextAttemptAt: time.nullable(),
  })
  .meta({ id: 'Delivery' });

export type WebhookChange = z.infer<typeof WebhookChange>;
export type NewWebhook = z.infer<typeof NewWebhook>;
export type WebhookView = z.infer<typeof WebhookView>;
export type WebhookWithSecret = z.infer<typeof WebhookWithSecret>;
export type Payload = z.infer<typeof Payload>;
export type DeliveryView = z.infer<typeof DeliveryView>;
