<script setup lang="ts">
import { api } from '../../api/client';
import PagedList from '../../components/PagedList.vue';
import SearchBox from '../../components/SearchBox.vue';
import { usePaging } from '../../composables/paging';
import { useQuery } from '../../composables/query';
import ListCards from './ListCards.vue';

const props = defineProps<{ mine: boolean }>();
const words = useQuery('q', 'replace');
const lists = usePaging(
  () => ({ q: words.value, mine: props.mine ? ('true' as const) : undefined }),
  (query) => api.GET('/lists', { params: { query } }),
  30,
);
</script>

<template>
  <SearchBox v-model="words" label="Search lists" />
  <PagedList v-slot="{ items }" :of="lists" :empty="words ? 'Nothing matches.' : 'There are no lists yet.'">
    <ListCards :lists="items" label="Lists" />
  </PagedList>
</template>
