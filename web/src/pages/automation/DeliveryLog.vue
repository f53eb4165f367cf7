<script setup lang="ts">
import ActionButton from '../../components/ActionButton.vue';
import DataTable from '../../components/DataTable.vue';
import DateText from '../../components/DateText.vue';
import PagedList from '../../components/PagedList.vue';
import type { Delivery } from '../../api/types';
import type { Paging } from '../../composables/paging';
import RevisionLink from '../installable/RevisionLink.vue';

const TONES = { pending: 'tone-info', delivered: 'tone-good', failed: 'tone-bad' };

defineProps<{ deliveries: Paging<Delivery>; resend: (delivery: number) => Promise<void> }>();
</script>

<template>
  <PagedList v-slot="{ items }" :of="deliveries" empty="Nothing has been sent.">
    <DataTable label="Deliveries" :columns="['When', 'Event', 'Status', 'Attempts', '']">
      <tr v-for="{ id: delivery, status, payload, attempts, nextAttemptAt } in items" :key="delivery">
        <td><DateText :value="payload.timestamp" with-time /></td>
        <td class="wraps">
          <code>{{ payload.type }}</code>{{ ' ' }}
          <RevisionLink v-if="payload.data" :to="{ ...payload.data, version: payload.data.version ?? undefined }" />
        </td>
        <td>
          <span class="badge" :class="TONES[status]">{{ status }}</span>
        </td>
        <td class="wraps small">
          <p v-for="attempt in attempts" :key="attempt.at">{{ attempt.error ?? `Answered with ${attempt.status}` }}</p>
          <p v-if="nextAttemptAt" class="muted">Next: <DateText :value="nextAttemptAt" with-time /></p>
        </td>
        <td class="end">
          <ActionButton v-if="status !== 'pending'" class="small" :action="() => resend(delivery)"
            >Send again</ActionButton
          >
        </td>
      </tr>
    </DataTable>
  </PagedList>
</template>
