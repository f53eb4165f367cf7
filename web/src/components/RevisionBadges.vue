<script setup lang="ts">
/** The badges of a revision's standing, in the server's words. */
import { computed } from 'vue';
import { type Remark, type Standing, TONES } from '../standing';

const props = defineProps<{ revision: { standing: Standing }; without?: Remark['state'][] }>();
// Several causes may share one label.
const badges = computed(
  () =>
    new Map(
      props.revision.standing.remarks
        .filter(({ state }) => !props.without?.includes(state))
        .map(({ label, state }) => [label, TONES[state]]),
    ),
);
</script>

<template>
  <span v-for="[label, tone] in badges" :key="label" class="badge" :class="tone">{{ label }}</span>
</template>
