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

const warned = computed(() => {
  const { report } = props;
  // The headline says that a revision is held.
  const groups = isApproval(report)
    ? report.released.map(({ version, warnings }) => ({ suffix: ` for ${version}`, warnings }))
    : [{ suffix: '', warnings: report.warnings.filter(({ code }) => code !== 'awaits-review') }];
  return groups.filter(({ warnings }) => warnings.length > 0);
});
</script>

<template>
  <div class="notice tone-info stack tight">
    <strong>{{ whatWillHappen(report) }}</strong>
    <p v-for="[label, items] in details" :key="label">{{ label }}: {{ items.join(', ') }}</p>
  </div>
  <div v-for="{ suffix, warnings } in warned" :key="suffix" class="notice tone-warn stack tight">
    <strong>{{ counted(warnings.length, 'warning') }}{{ suffix }}</strong>
    <FindingList :findings="warnings" />
  </div>
</template>
