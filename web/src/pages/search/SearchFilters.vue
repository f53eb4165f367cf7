<script setup lang="ts">
import type { Facets } from '../../api/types';
import WhenLoaded from '../../components/WhenLoaded.vue';
import type { Loading } from '../../composables/load';
import { TYPE_NAMES } from '../../format';
import FacetList from './FacetList.vue';

defineProps<{ facets: Loading<Facets> }>();
// On a phone they would push the results out of sight.
const hasRoom = matchMedia('(width >= 48rem)').matches;
</script>

<template>
  <details :open="hasRoom">
    <summary>Filters</summary>
    <div class="stack">
      <WhenLoaded v-slot="{ data }" :of="facets">
        <FacetList name="type" label="Type" :counts="data.types" :labels="TYPE_NAMES" />
        <FacetList name="tag" label="Tag" :counts="data.tags" />
        <FacetList name="owner" label="Owner" :counts="data.owners" />
      </WhenLoaded>
    </div>
  </details>
</template>

<style scoped>
summary {
  padding-block: 0.5rem;
  font-weight: 650;
}
.stack {
  margin-top: 0.75rem;
}
</style>
