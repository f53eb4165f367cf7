<script setup lang="ts">
import { computed } from 'vue';
import FindingList from '../../components/FindingList.vue';
import { counted, fullName } from '../../format';
import { isApproval, type Outcome, whatWillHappen } from './outcomes';

const props = defineProps<{ report: Outcome }>();

const details = computed(() => {
  const { report } = props;
  const lists: Record<string, string[]> = isApproval(report)
    ? {
        'Final versions': report.released.flatMap(({ heldAs, version }) =>
          heldAs === version ? [] : `${heldAs} becomes ${version}`,
        ),
        'Left private': report.keptPrivate,
      }
    : {
        [counted(report.tools.length, 'tool')]: report.tools.map(({ id, version }) => `${id} ${version}`),
        Pins: [...report.members, ...report.dependencies].map((pin) => `${fullName(pin)} ${pin.version}`),
      };
  return Object.entries(lists).filter(([, items]) => items.length > 0);
});

const warnings = computed(() => {
  const { report } = props;
  // The headline says that a revision is held.
  if (!isApproval(report)) return report.warnings.filter(({ code }) => code !== 'awaits-review');
  return report.released.flatMap(({ version, warnings }) =>
    warnings.map((warning) => ({ ...warning, message: `${warning.message} (in ${version})` })),
  );
});
</script>

<template>
  <div class="notice tone-info stack tight">
    <strong>{{ whatWillHappen(report) }}</strong>
    <p v-for="[label, items] in details" :key="label">{{ label }}: {{ items.join(', ') }}</p>
  </div>
  <div v-if="warnings.length" class="notice tone-warn stack tight">
    <strong>{{ counted(warnings.length, 'warning') }}</strong>
    <FindingList :findings="warnings" />
  </div>
</template>
