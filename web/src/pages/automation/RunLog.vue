<script setup lang="ts">
import type { RunDetail } from '../../api/types';
import DataTable from '../../components/DataTable.vue';
import { parseName } from '../../format';
import { viewPath } from '../../links';
import RunBadge from './RunBadge.vue';

defineProps<{ run: RunDetail }>();
const TRIGGERS = { request: 'on request', push: 'on a push', schedule: 'on schedule' };
const TONES: Partial<Record<string, string>> = { warning: 'tone-warn', refused: 'tone-bad' };
</script>

<template>
  <section class="stack tight">
    <h2>Visit {{ run.id }}, {{ TRIGGERS[run.trigger] }}</h2>
    <p role="status">
      <RunBadge :run /> {{ run.changed }} {{ run.dryRun ? 'would change' : 'changed' }}, {{ run.unchanged }} unchanged,
      {{ run.refused }} refused
    </p>
    <slot />
    <DataTable v-if="run.log.length" label="Log" :columns="['Outcome', 'On', 'Details']">
      <tr v-for="({ outcome, subject, message, path, line, held }, index) in run.log" :key="index">
        <td>
          <span class="badge" :class="TONES[outcome] ?? (run.dryRun || held ? 'tone-info' : 'tone-good')"
            >{{ run.dryRun && outcome !== 'warning' ? 'would be ' : '' }}{{ held ? 'held' : outcome }}</span
          >
        </td>
        <td class="wraps">
          <template v-if="run.dryRun || TONES[outcome]">{{ subject }}</template>
          <RouterLink v-else :to="viewPath(parseName(subject))">{{ subject }}</RouterLink>
        </td>
        <td class="wraps">
          <template v-if="path || message">
            <code v-if="path">{{ path }}{{ line ? `:${line}` : '' }}</code> {{ message }}
          </template>
        </td>
      </tr>
    </DataTable>
  </section>
</template>
