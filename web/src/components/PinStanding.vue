<script setup lang="ts">
/** A pinned revision's standing, for a row or a card: its badges, their reasons and what to use instead. */
import { computed } from 'vue';
import type { RevisionRef } from '../api/types';
import type { Remark, Standing } from '../standing';
import MoveAdvice from './MoveAdvice.vue';
import RemarkText from './RemarkText.vue';
import RevisionBadges from './RevisionBadges.vue';

const props = defineProps<{ pin: RevisionRef & { standing: Standing }; without?: Remark['state'][] }>();
const explained = computed(() => {
  const { remarks, moveTo } = props.pin.standing;
  // Naming the latest beside the advice would be a second advice.
  return remarks.filter(({ state, message }) => message && !(state === 'outdated' && moveTo));
});
</script>

<template>
  <div class="standing">
    <div class="row"><RevisionBadges :revision="pin" :without /></div>
    <p v-for="(remark, index) in explained" :key="index" class="muted small"><RemarkText :remark /></p>
    <MoveAdvice class="small" :revision="pin" />
  </div>
</template>

<style scoped>
.standing {
  display: grid;
  gap: 0.25rem;
  overflow-wrap: anywhere;
  white-space: normal;
}
.standing :deep(p a) {
  text-decoration: underline;
}
.row:not(:has(*)) {
  display: none;
}
</style>
