<script setup lang="ts">
import { computed } from 'vue';
import type { Pin } from '../../api/types';
import FindingList from '../../components/FindingList.vue';
import { about, me } from '../../composables/shed';
import { counted, fullName, TYPE_NAMES } from '../../format';
import { earlierUpload, isApproval, type Outcome, whatWillHappen } from './outcomes';

const props = defineProps<{ report: Outcome; message?: string; isNew?: boolean }>();

const remark = computed(() => {
  const { report, message, isNew } = props;
  if (isApproval(report)) return undefined;
  if (!isNew) return earlierUpload(report, message);
  const isHidden = about.value.requireReview && !me.value?.siteAdmin;
  if (report.public || isHidden) return undefined;
  return `${fullName(report)} itself will be public, with its name, synopsis and any tags.`;
});

function describePin(pin: Pin): string {
  const against = new Set(
    pin.standing.remarks.flatMap(({ state, label }) => (state === 'latest' ? [] : label.toLowerCase())),
  );
  return `${fullName(pin)} ${pin.version}${against.size > 0 ? ` (${[...against].join(', ')})` : ''}`;
}

const details = computed(() => {
  const { report } = props;
  const lists: Record<string, string[]> = isApproval(report)
    ? {
        Type: [TYPE_NAMES[report.type]],
        'Final versions': report.released.flatMap(({ heldAs, version }) =>
          heldAs === version ? [] : `${heldAs} becomes ${version}`,
        ),
        'Left private': report.keptPrivate,
      }
    : {
        [counted(report.tools.length, 'tool')]: report.tools.map(({ id, version }) => `${id} ${version}`),
        Pins: [...report.members, ...report.dependencies].map(describePin),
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
    <p v-if="remark" class="keep-lines">{{ remark }}</p>
    <p v-for="[label, items] in details" :key="label">{{ label }}: {{ items.join(', ') }}</p>
  </div>
  <div v-for="{ suffix, warnings } in warned" :key="suffix" class="notice tone-warn stack tight">
    <strong>{{ counted(warnings.length, 'warning') }}{{ suffix }}</strong>
    <FindingList :findings="warnings" />
  </div>
</template>
