<script setup lang="ts">
import { api } from '../../api/client';
import PagedList from '../../components/PagedList.vue';
import SearchBox from '../../components/SearchBox.vue';
import { usePaging } from '../../composables/paging';
import { useQuery } from '../../composables/query';
import { useTitle } from '../../composables/title';
import { tagPath } from '../../links';

const words = useQuery('q', 'replace');
const tags = usePaging(
  () => ({ q: words.value }),
  (query) => api.GET('/tags', { params: { query } }),
  120,
);
useTitle(() => 'Tags');
</script>

<template>
  <h1>Tags</h1>
  <SearchBox v-model="words" label="Find a tag" />
  <PagedList v-slot="{ items }" :of="tags" empty="No tag matches.">
    <ul class="bare plain-links">
      <li v-for="{ id, name, description, installables } in items" :key="id" class="frame">
        <RouterLink :to="tagPath(name)"
          >{{ name }} <span class="badge">{{ installables }}</span></RouterLink
        >
        <p v-if="description" class="muted small">{{ description }}</p>
      </li>
    </ul>
  </PagedList>
</template>

<style scoped>
ul {
  display: grid;
  grid-template-columns: repeat(auto-fill, minmax(16rem, 1fr));
  gap: 0.6rem;
}
li {
  padding: 0.6rem 0.9rem;
}
a {
  display: flex;
  align-items: baseline;
  justify-content: space-between;
  gap: 0.5rem;
}
</style>
