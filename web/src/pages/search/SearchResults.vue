<script setup lang="ts">
import { computed } from 'vue';
import { useRoute } from 'vue-router';
import type { Installable } from '../../api/types';
import InstallableList from '../../components/InstallableList.vue';
import PagedList from '../../components/PagedList.vue';
import type { Search } from '../../composables/search';
import MatchReasons from './MatchReasons.vue';

const props = defineProps<{ of: Search; empty: string }>();
defineSlots<{ action?(props: { item: Installable }): unknown }>();

const route = useRoute();
const reply = computed(() => props.of.list.data);
const corrected = computed(() => ({ query: { ...route.query, q: reply.value?.suggestion, page: undefined } }));
</script>

<template>
  <!-- A screen reader announces a notice only in a region that was there before it. -->
  <div aria-live="polite" :class="{ 'visually-hidden': !reply?.similar && !reply?.suggestion }">
    <p v-if="reply?.similar" class="notice tone-warn">
      <strong>No exact match.</strong>
      <template v-if="reply.suggestion">
        These are the results for <RouterLink :to="corrected">{{ reply.suggestion }}</RouterLink>.
      </template>
      <template v-else> These results have only some of your words.</template>
    </p>
    <p v-else-if="reply?.suggestion" class="notice tone-info">
      Did you mean <RouterLink :to="corrected">{{ reply.suggestion }}</RouterLink>?<template v-if="reply.total === 0">
        All of its results are outside this selection.</template
      >
    </p>
  </div>
  <PagedList v-slot="{ items }" :of :empty>
    <InstallableList :items>
      <template #note="{ index }"><MatchReasons v-if="items[index]" :item="items[index]" /></template>
      <template #action="{ item }"><slot name="action" :item /></template>
    </InstallableList>
  </PagedList>
</template>

<style scoped>
a {
  font-weight: 650;
  text-decoration: underline;
}
</style>
