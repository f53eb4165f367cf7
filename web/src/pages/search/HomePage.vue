<script setup lang="ts">
import { computed } from 'vue';
import { api, bodyOf } from '../../api/client';
import type { SearchQuery } from '../../api/types';
import SearchBox from '../../components/SearchBox.vue';
import { useLoad } from '../../composables/load';
import { useQuery } from '../../composables/query';
import { useSearch } from '../../composables/search';
import { useSearchFilter } from '../../composables/search-filter';
import { me } from '../../composables/shed';
import { useTitle } from '../../composables/title';
import { counted } from '../../format';
import FeaturedLists from '../lists/FeaturedLists.vue';
import FirstSteps from './FirstSteps.vue';
import SearchFilters from './SearchFilters.vue';
import SearchResults from './SearchResults.vue';

type Sort = NonNullable<SearchQuery['sort']>;
const SORTS: Record<Sort, string> = {
  relevance: 'Best match',
  name: 'Name',
  updated: 'Recently updated',
  downloads: 'Most downloaded',
};

const words = useQuery('q', 'replace');
const chosenSort = useQuery('sort');
const chosen = useSearchFilter();
const filter = computed(() => ({ q: words.value, ...chosen.value }));
const isFiltered = computed(() => Object.values(filter.value).some(Boolean));
const sort = computed({
  get: () => (chosenSort.value || (words.value ? 'relevance' : 'updated')) as Sort,
  set: (value) => (chosenSort.value = value),
});

const results = useSearch(() => ({ ...filter.value, sort: sort.value }), 20);
const facets = useLoad(
  () => filter.value,
  (query) => bodyOf(api.GET('/facets', { params: { query } })),
  { keep: true },
);
const total = computed(() => results.list.data?.total);
const noun = computed(() => (results.list.data?.similar ? 'similar result' : 'result'));
useTitle(() => words.value);
</script>

<template>
  <div class="hero stack" role="search">
    <div class="stack tight">
      <h1>Find a Galaxy tool</h1>
      <p class="muted">Tools, suites and data managers. A pinned version gives the same files forever.</p>
    </div>
    <SearchBox v-model="words" label="Search by name, task, program or format" />
  </div>
  <FeaturedLists v-if="!isFiltered && results.page === 1" />
  <FirstSteps v-if="total === 0 && !isFiltered && !results.list.busy" />
  <div v-else class="search">
    <SearchFilters :facets />
    <div class="stack results" :aria-busy="results.list.busy">
      <div class="row spread">
        <p class="row">
          <strong role="status">{{ total === undefined ? '' : counted(total, noun) }}</strong>
          <RouterLink v-if="isFiltered" to="/">Clear</RouterLink>
          <RouterLink v-if="me && isFiltered && total" :to="{ path: '/suite-builder', query: filter }">
            Build a suite from these
          </RouterLink>
        </p>
        <label class="row muted">
          Sort by
          <select v-model="sort">
            <option v-for="(label, value) in SORTS" :key="value" :value>{{ label }}</option>
          </select>
        </label>
      </div>
      <SearchResults :of="results" empty="Nothing matches. Try fewer words, or clear the filters." />
    </div>
  </div>
</template>

<style scoped>
.hero {
  margin-bottom: 1rem;
}
.hero input[type='search'] {
  padding: 0.7rem 1rem;
  border-radius: var(--radius);
  font-size: 1.05rem;
}
.search {
  display: grid;
  grid-template-columns: 15rem minmax(0, 1fr);
  align-items: start;
  gap: 1rem 2rem;
}
.results {
  gap: 0.75rem;
}
select {
  color: var(--text);
}
@media (width < 48rem) {
  .search {
    grid-template-columns: minmax(0, 1fr);
  }
}
</style>
