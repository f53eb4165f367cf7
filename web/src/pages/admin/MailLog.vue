<script setup lang="ts">
import { ref } from 'vue';
import { api } from '../../api/client';
import ActionForm from '../../components/ActionForm.vue';
import CheckField from '../../components/CheckField.vue';
import DataTable from '../../components/DataTable.vue';
import DateText from '../../components/DateText.vue';
import PagedList from '../../components/PagedList.vue';
import TextField from '../../components/TextField.vue';
import { usePaging } from '../../composables/paging';
import { about, me } from '../../composables/shed';

const STATUSES = {
  pending: { label: 'Waiting', tone: 'tone-warn' },
  sent: { label: 'Sent', tone: 'tone-good' },
  failed: { label: 'Given up', tone: 'tone-bad' },
};

const [email, onlyFailed] = [ref(me.value?.email ?? ''), ref(false)];
const mails = usePaging(
  () => (onlyFailed.value ? { status: 'failed' as const } : {}),
  (query) => api.GET('/mail', { params: { query } }),
);
const sendTest = (): Promise<unknown> => api.POST('/mail/test', { body: { email: email.value } });
</script>

<template>
  <p v-if="!about.mail" class="empty">This shed sends no mail. Its operator turns that on with SHED_SMTP_URL.</p>
  <template v-else>
    <ActionForm class="card readable" :action="sendTest" submit="Send a test mail" done="The SMTP server took it.">
      <TextField v-model="email" name="email" label="E-mail address" type="email" required />
    </ActionForm>
    <CheckField v-model="onlyFailed">Only mails that were given up</CheckField>
    <PagedList v-slot="{ items }" :of="mails" empty="There are no such mails from the last two weeks.">
      <DataTable label="Mails" :columns="['To', 'Kind', 'Queued', 'Status', 'Last failure']">
        <tr v-for="mail in items" :key="mail.id">
          <td class="wraps">{{ mail.email }}</td>
          <td>{{ mail.kind }}{{ mail.causes > 1 ? ` (${mail.causes})` : '' }}</td>
          <td><DateText :value="mail.queuedAt" with-time /></td>
          <td>
            <span class="badge" :class="STATUSES[mail.status].tone">{{ STATUSES[mail.status].label }}</span>
            <div v-if="mail.nextAttemptAt" class="muted small">
              until <DateText :value="mail.nextAttemptAt" with-time />
            </div>
          </td>
          <td class="wraps">{{ mail.error }}</td>
        </tr>
      </DataTable>
    </PagedList>
  </template>
</template>
