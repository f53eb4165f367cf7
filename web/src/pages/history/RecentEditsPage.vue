<script setup lang="ts">
import { computed } from 'vue';
import { API_URL } from '../../api/client';
import type { EditQuery } from '../../api/types';
import SearchBox from '../../components/SearchBox.vue';
import SelectField from '../../components/SelectField.vue';
import { useQuery } from '../../composables/query';
import { useTitle } from '../../composables/title';
import EditList from './EditList.vue';

const LAYERS: Record<string, string> = {
  '': 'Everything',
  annotations: 'Annotations',
  record: 'Records',
  list: 'Lists',
};
const PATROL: Record<string, string> = { '': 'Either', false: 'Not yet', true: 'Yes' };

const [layer, patrolled, author] = [useQuery('layer'), useQuery('patrolled'), useQuery('author', 'replace')];
const filter = computed(
  () => ({ layer: layer.value, patrolled: patrolled.value, author: author.value.trim() }) as EditQuery,
);
useTitle(() => 'Recent edits');
</script>

<template>
  <div class="row spread">
    <h1>Recent edits</h1>
    <a :href="`${API_URL}/edits.atom`">Atom feed</a>
  </div>
  <div class="fields">
    <SelectField v-model="layer" label="To" :options="LAYERS" />
    <SelectField v-model="patrolled" label="Patrolled" :options="PATROL" />
    <SearchBox v-model="author" label="User's exact name" />
  </div>
  <EditList :filter with-subjects />
</template>

<style scoped>
.fields {
  align-items: end;
}
</style>
