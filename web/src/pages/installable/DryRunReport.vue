<script setup lang="ts">
import type { Published } from '../../api/types';
import FindingList from '../../components/FindingList.vue';
import { counted, fullName } from '../../format';

const OUTCOMES = {
  created: 'This will be the new revision',
  released: 'This will make public the private revision',
  unchanged: 'Nothing will change: this is already revision',
};

defineProps<{ report: Published }>();
</script>

<template>
  <div class="stack tight" role="status">
    <div class="notice tone-good stack tight">
      <strong>{{ OUTCOMES[report.outcome] }} {{ report.version }}</strong>
      <p v-if="report.tools.length">
        {{ counted(report.tools.length, 'tool') }}:
        {{ report.tools.map(({ id, version }) => `${id} ${version}`).join(', ') }}
      </p>
      <p v-if="report.members.length + report.dependencies.length">
        Pins:
        {{ [...report.members, ...report.dependencies].map((pin) => `${fullName(pin)} ${pin.version}`).join(', ') }}
      </p>
    </div>
    <div v-if="report.warnings.length" class="notice tone-warn stack tight">
      <strong>{{ counted(report.warnings.length, 'warning') }}</strong>
      <FindingList :findings="report.warnings" />
    </div>
  </div>
</template>
