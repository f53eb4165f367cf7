<script setup lang="ts">
/** What a revision provides besides tools. */
import { computed } from 'vue';
import type { Revision } from '../../api/types';
import DataTable from '../../components/DataTable.vue';
import { TYPE_NAMES } from '../../format';

const props = defineProps<{ revision: Revision }>();
const rows = computed(() => {
  const { dataManagers, plugins, packages, datatypes, workflows, app } = props.revision;
  return [
    ...dataManagers.map(({ name, dataTables }) => [TYPE_NAMES.data_manager, name, `Fills ${dataTables.join(', ')}`]),
    ...plugins.map(({ kind, name, description }) => [TYPE_NAMES[kind], name, description]),
    ...packages.map(({ name, version }) => [TYPE_NAMES.package, name, version]),
    ...datatypes.map(({ extension, type }) => [TYPE_NAMES.datatype, extension, type]),
    ...workflows.map(({ name, version }) => [TYPE_NAMES.workflow, name, version]),
    ...(app ? [[TYPE_NAMES.app, app.metadata.title, app.environment.python_requirements?.join(', ')]] : []),
  ];
});
</script>

<template>
  <DataTable v-if="rows.length" label="What it provides" :columns="['Provides', 'Name', 'Details']">
    <tr v-for="([kind, name, details], index) in rows" :key="index">
      <td>{{ kind }}</td>
      <td class="wraps">{{ name }}</td>
      <td class="wraps muted">{{ details }}</td>
    </tr>
  </DataTable>
</template>
