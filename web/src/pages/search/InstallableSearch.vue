<script setup lang="ts">
/** The installables of one tag, owner or maintainer. */
import type { SearchQuery } from '../../api/types';
import SearchBox from '../../components/SearchBox.vue';
import { useQuery } from '../../composables/query';
import { useSearch } from '../../composables/search';
import SearchResults from './SearchResults.vue';

const props = defineProps<{ filter: SearchQuery; empty: string }>();
const words = useQuery('q', 'replace');
const results = useSearch(() => ({ ...props.filter, q: words.value }), 20);
</script>

<template>
  <SearchBox v-model="words" label="Search these" />
  <SearchResults :of="results" :empty="words ? 'Nothing matches.' : empty" />
</template>
