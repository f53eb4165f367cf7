<script setup lang="ts" generic="Item">
import { computed } from 'vue';
import type { Page } from '../api/types';
import type { Paging } from '../composables/paging';
import WhenLoaded from './WhenLoaded.vue';

const props = defineProps<{ of: Paging<Item>; empty: string }>();
defineSlots<{ default(props: Page<Item>): unknown }>();

const last = computed(() => Math.max(1, Math.ceil((props.of.list.data?.total ?? 0) / props.of.size)));
</script>

<template>
  <WhenLoaded v-slot="{ data }" :of="of.list">
    <slot v-if="data.items.length" v-bind="data" />
    <p v-else class="empty">{{ data.total ? 'This page is past the end of the list.' : empty }}</p>
    <nav v-if="last > 1 || of.page > 1" class="row" aria-label="Pages">
      <RouterLink v-if="of.page > 1" class="button" :to="of.linkTo(Math.min(of.page - 1, last))">Previous</RouterLink>
      <span class="muted">Page {{ of.page }} of {{ last }}</span>
      <RouterLink v-if="of.page < last" class="button" :to="of.linkTo(of.page + 1)">Next</RouterLink>
    </nav>
  </WhenLoaded>
</template>

<style scoped>
nav {
  justify-content: center;
}
</style>
