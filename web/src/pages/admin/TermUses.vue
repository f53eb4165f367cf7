<script setup lang="ts">
/** Says how many installables use a term. The slot says what happens to them. */
import { computed } from 'vue';
import { api, bodyOf } from '../../api/client';
import type { Vocabularies } from '../../api/types';
import WhenLoaded from '../../components/WhenLoaded.vue';
import { useLoad } from '../../composables/load';
import { counted, VOCABULARY_FILTERS } from '../../format';

const props = defineProps<{ vocabulary: keyof Vocabularies; term: string }>();
const query = computed(() => ({ [VOCABULARY_FILTERS[props.vocabulary]]: props.term }));
const found = useLoad(
  () => query.value,
  (filter) => bodyOf(api.GET('/installables', { params: { query: { ...filter, limit: 1 } } })),
);
</script>

<template>
  <WhenLoaded v-slot="{ data: { total } }" :of="found">
    <p v-if="total === 0">No public installable uses it.</p>
    <p v-else>
      It is used by <RouterLink :to="{ path: '/', query }">{{ counted(total, 'installable') }}</RouterLink>. <slot />
    </p>
  </WhenLoaded>
</template>
