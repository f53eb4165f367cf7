<script setup lang="ts">
import { computed } from 'vue';
import { api } from '../../api/client';
import type { MirrorEntry } from '../../api/types';
import ActionButton from '../../components/ActionButton.vue';
import DateText from '../../components/DateText.vue';
import { fullName } from '../../format';
import { viewPath } from '../../links';

const STATES = {
  waiting: { label: 'Waiting', tone: 'tone-info' },
  failed: { label: 'Failed', tone: 'tone-bad' },
  missing: { label: 'Not at the upstream', tone: 'tone-warn' },
  mirrored: { label: 'Mirrored', tone: 'tone-good' },
};

const props = defineProps<{ entry: MirrorEntry; reload: () => Promise<void> }>();
const name = computed(() => ({ owner: props.entry.owner, name: props.entry.name }));

async function fetchNow(): Promise<void> {
  await api.POST('/mirror/fetches', { body: name.value });
  await props.reload();
}

async function forget(): Promise<void> {
  await api.DELETE('/mirror/misses', { params: { query: name.value } });
  await props.reload();
}
</script>

<template>
  <tr>
    <td class="wraps">
      <RouterLink v-if="entry.here" :to="viewPath(name)">{{ fullName(name) }}</RouterLink>
      <template v-else>{{ fullName(name) }}</template>
    </td>
    <td class="wraps">
      <span class="badge" :class="STATES[entry.state].tone">{{ STATES[entry.state].label }}</span>
      <p v-if="entry.state === 'failed'">{{ entry.problem }}</p>
      <p v-if="entry.misses.length" class="muted">The upstream lacks {{ entry.misses.join(', ') }}.</p>
    </td>
    <td><DateText v-if="entry.checkedAt" :value="entry.checkedAt" with-time /></td>
    <td class="end">
      <template v-if="entry.state !== 'waiting'">
        <ActionButton v-if="!entry.here || entry.misses.length" class="small" :action="forget" done="It is forgotten.">
          Forget
        </ActionButton>
        <ActionButton class="small" :action="fetchNow" done="The fetch is asked for.">
          {{ entry.state === 'failed' ? 'Try again' : 'Fetch now' }}
        </ActionButton>
      </template>
    </td>
  </tr>
</template>
