<script setup lang="ts">
/** The installables of one tag, owner or maintainer. */
import { api } from '../../api/client';
import type { SearchQuery } from '../../api/types';
import InstallableList from '../../components/InstallableList.vue';
import PagedList from '../../components/PagedList.vue';
import SearchBox from '../../components/SearchBox.vue';
import { usePaging } from '../../composables/paging';
import { useQuery } from '../../composables/query';

const props = defineProps<{ filter: SearchQuery; empty: string }>();
const words = useQuery('q', 'replace');
const results = usePaging(
  () => ({ ...props.filter, q: words.value }),
  (query) => api.GET('/installables', { params: { query } }),
  20,
);
</script>

<template>
  <SearchBox v-model="words" label="Search these" />
  <PagedList v-slot="{ items }" :of="results" :empty="words ? 'Nothing matches.' : empty">
    <InstallableList :items />
  </PagedList>
</template>
