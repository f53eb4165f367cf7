<script setup lang="ts">
/** The one thing to use instead of a revision, if there is any. */
import { computed } from 'vue';
import type { RevisionRef } from '../api/types';
import { fullName } from '../format';
import { comparePath, viewPath } from '../links';
import type { Standing } from '../standing';

const props = defineProps<{ revision: RevisionRef & { standing: Standing } }>();
const move = computed(() => {
  const { revision } = props;
  const { moveTo, remarks } = revision.standing;
  if (!moveTo) return undefined;
  const version = fullName(moveTo) === fullName(revision) ? moveTo.version : null;
  const isReadable = !remarks.some(({ state }) => state === 'quarantined');
  return {
    path: viewPath(moveTo),
    name: version ?? `${fullName(moveTo)} ${moveTo.version ?? ''}`.trim(),
    changes: version && isReadable && comparePath(revision, revision.version, version),
  };
});
</script>

<template>
  <p v-if="move">
    <RouterLink :to="move.path">Use {{ move.name }} instead</RouterLink
    ><template v-if="move.changes">, or <RouterLink :to="move.changes">see what changed</RouterLink></template
    >.
  </p>
</template>
