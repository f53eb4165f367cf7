<script setup lang="ts" generic="Data">
/** The loading and error states of whatever is fetched. */
import type { Loading } from '../composables/load';
import ErrorNotice from './ErrorNotice.vue';

defineProps<{ of: Loading<Data> }>();
defineSlots<{ default(props: { data: Data }): unknown }>();
</script>

<template>
  <ErrorNotice :error="of.error">
    <p v-if="of.error?.code === 'not-found'"><RouterLink to="/">Search the shed</RouterLink></p>
    <p v-else><button class="small" @click="of.reload">Try again</button></p>
  </ErrorNotice>
  <slot v-if="of.data !== undefined" :data="of.data" />
  <p v-else-if="!of.error" class="loading muted" role="status">Loading…</p>
</template>

<style scoped>
.loading {
  padding: 2rem 0;
  text-align: center;
  /* A quick answer should not make it flash. */
  animation: appear 0s 0.25s backwards;
}
@keyframes appear {
  from {
    color: transparent;
  }
}
</style>
