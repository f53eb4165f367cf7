<script setup lang="ts">
import { computed, ref, watch } from 'vue';
import { api, bodyOf } from '../../api/client';
import type { Webhook } from '../../api/types';
import ActionButton from '../../components/ActionButton.vue';
import DialogButton from '../../components/DialogButton.vue';
import WhenLoaded from '../../components/WhenLoaded.vue';
import { useLoad } from '../../composables/load';
import { useOnward } from '../../composables/onward';
import { usePaging } from '../../composables/paging';
import { refreshWhile } from '../../composables/refresh';
import { useTitle } from '../../composables/title';
import DeliveryLog from './DeliveryLog.vue';
import SecretNotice from './SecretNotice.vue';
import WebhookFields from './WebhookFields.vue';

const SOON_MS = 10_000;

const props = defineProps<{ id: string }>();
const onward = useOnward();
const params = computed(() => ({ path: { webhook: props.id } }));
const secret = ref('');
const draft = ref<Pick<Webhook, 'url' | 'events'>>({ url: '', events: [] });
const page = useLoad(
  () => ({ params: params.value }),
  (asked) => bodyOf(api.GET('/webhooks/{webhook}', asked)),
);
const deliveries = usePaging(
  () => params.value,
  ({ path, ...query }) => api.GET('/webhooks/{webhook}/deliveries', { params: { path, query } }),
  25,
);
refreshWhile(deliveries.list, ({ items }) =>
  items.some(({ nextAttemptAt }) => Date.parse(nextAttemptAt ?? '') < Date.now() + SOON_MS),
);
// A delivery's answer may have paused the webhook.
watch(
  () => deliveries.list.data,
  (_, before) => before && page.reload(),
);

async function change(body: Partial<Pick<Webhook, 'url' | 'events' | 'active'>>): Promise<void> {
  await api.PATCH('/webhooks/{webhook}', { params: params.value, body });
  await page.reload();
}

/** Only what was edited is sent, so that someone else's change to the other field stays. */
function saveDraft({ url, events }: Webhook): Promise<void> {
  const isSame = String(draft.value.events.toSorted()) === String(events.toSorted());
  return change({
    ...(draft.value.url !== url && { url: draft.value.url }),
    ...(!isSame && { events: draft.value.events }),
  });
}

/** A new delivery is on the first page of the log. */
async function showNew(request: Promise<unknown>): Promise<void> {
  await request;
  await (deliveries.page > 1 ? onward.push(deliveries.linkTo(1)) : deliveries.list.reload());
}

function resend(delivery: number): Promise<void> {
  const path = { webhook: props.id, delivery: String(delivery) };
  return showNew(api.POST('/webhooks/{webhook}/deliveries/{delivery}/resend', { params: { path } }));
}

async function renewSecret(): Promise<void> {
  secret.value = (await bodyOf(api.POST('/webhooks/{webhook}/secret', { params: params.value }))).secret;
}

async function remove(): Promise<void> {
  await api.DELETE('/webhooks/{webhook}', { params: params.value });
  await onward.push('/account/webhooks');
}
useTitle(() => `Webhook ${props.id}`);
</script>

<template>
  <WhenLoaded v-slot="{ data: webhook }" :of="page">
    <div class="stack tight">
      <h1>Webhook {{ webhook.id }}</h1>
      <p>
        <code>{{ webhook.url }}</code>
      </p>
      <p v-if="webhook.active" class="muted">It is told of {{ webhook.events.join(', ') }}.</p>
      <p v-else class="muted">It is paused. {{ webhook.pauseReason }} What it misses is listed here as failed.</p>
    </div>
    <div class="row">
      <ActionButton :action="() => showNew(api.POST('/webhooks/{webhook}/ping', { params }))">Send a ping</ActionButton>
      <ActionButton :action="() => change({ active: !webhook.active })">
        {{ webhook.active ? 'Pause' : 'Resume' }}
      </ActionButton>
      <DialogButton
        label="Change"
        title="Change the webhook"
        :action="() => saveDraft(webhook)"
        @click="draft = { url: webhook.url, events: [...webhook.events] }"
      >
        <p>Its secret stays the same. Deliveries that are still being tried go to the new URL.</p>
        <WebhookFields v-model="draft" />
      </DialogButton>
      <DialogButton label="New secret" title="Make a new secret?" :action="renewSecret">
        <p>The earlier one stops working.</p>
      </DialogButton>
      <DialogButton class="danger" label="Remove" title="Remove this webhook?" :action="remove" done="Removed.">
        <p>Its log goes too, and whatever it is still owed.</p>
      </DialogButton>
    </div>
    <SecretNotice v-if="secret" :secret />
    <DeliveryLog :deliveries :resend />
  </WhenLoaded>
</template>
