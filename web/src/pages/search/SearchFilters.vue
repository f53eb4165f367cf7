<script setup lang="ts">
import type { Facets } from '../../api/types';
import WhenLoaded from '../../components/WhenLoaded.vue';
import type { Loading } from '../../composables/load';
import { useTermLabels } from '../../composables/vocabularies';
import { TYPE_NAMES } from '../../format';
import FacetList from './FacetList.vue';

defineProps<{ facets: Loading<Facets> }>();
const labels = useTermLabels();
// On a phone they would push the results out of sight.
const hasRoom = matchMedia('(width >= 48rem)').matches;
</script>

<template>
  <details :open="hasRoom">
    <summary>Filters</summary>
    <div class="stack">
      <WhenLoaded v-slot="{ data }" :of="facets">
        <FacetList name="type" label="Type" :counts="data.types" :labels="TYPE_NAMES" />
        <FacetList
          v-if="$route.query.broken || data.broken.some(({ value }) => value === 'true')"
          name="broken"
          label="Reports"
          :counts="data.broken"
          :labels="{ true: 'Broken', false: 'Not broken' }"
        />
        <FacetList name="audience" label="Audience" :counts="data.audiences" :labels="labels.audiences" />
        <FacetList name="useCase" label="Use case" :counts="data.useCases" :labels="labels.useCases" />
        <FacetList name="input" label="Input format" :counts="data.inputs" />
        <FacetList name="output" label="Output format" :counts="data.outputs" />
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
