<script setup lang="ts">
/** All that the user manages. */
import { ref } from 'vue';
import { api, bodyOf } from '../../api/client';
import type { Webhook } from '../../api/types';
import DataTable from '../../components/DataTable.vue';
import DialogButton from '../../components/DialogButton.vue';
import PagedList from '../../components/PagedList.vue';
import TextField from '../../components/TextField.vue';
import { usePaging } from '../../composables/paging';
import { me } from '../../composables/shed';
import SecretNotice from './SecretNotice.vue';
import WebhookFields from './WebhookFields.vue';

const webhooks = usePaging(
  () => ({}),
  (query) => api.GET('/webhooks', { params: { query } }),
);
const [owner, name, secret] = [ref(me.value?.name ?? ''), ref(''), ref('')];
const draft = ref<Pick<Webhook, 'url' | 'events'>>({
  url: '',
  events: ['revision.publish', 'revision.yank', 'installable.deprecate'],
});

async function add(): Promise<void> {
  const body = { ...draft.value, owner: owner.value.trim() || null, name: name.value.trim() || undefined };
  secret.value = (await bodyOf(api.POST('/webhooks', { body }))).secret;
  draft.value.url = '';
  await webhooks.list.reload();
}
</script>

<template>
  <div class="row spread">
    <p class="muted">A webhook gets a signed request on each event that you choose, such as a publish.</p>
    <DialogButton class="primary" label="Add webhook" title="Add a webhook" :action="add">
      <WebhookFields v-model="draft" />
      <div class="fields">
        <TextField
          v-model="owner"
          name="owner"
          label="Owner"
          :hint="me?.siteAdmin ? 'Empty for the whole shed.' : undefined"
          :required="!me?.siteAdmin"
          autocapitalize="none"
        />
        <TextField
          v-model="name"
          name="name"
          label="Installable"
          hint="Optional. Only this one of the owner's."
          autocapitalize="none"
        />
      </div>
    </DialogButton>
  </div>
  <SecretNotice v-if="secret" :secret />
  <PagedList v-slot="{ items }" :of="webhooks" empty="There are no webhooks.">
    <DataTable label="Webhooks" :columns="['URL', 'For', 'Events']">
      <tr v-for="webhook in items" :key="webhook.id">
        <td class="wraps">
          <RouterLink :to="`/webhooks/${webhook.id}`">{{ webhook.url }}</RouterLink>
        </td>
        <td class="wraps">{{ [webhook.owner, webhook.name].filter(Boolean).join('/') || 'The whole shed' }}</td>
        <td class="wraps">
          {{ webhook.active ? webhook.events.join(', ') : 'Paused' }}
          {{ webhook.pauseReason && `by the shed. ${webhook.pauseReason}` }}
        </td>
      </tr>
    </DataTable>
  </PagedList>
</template>
