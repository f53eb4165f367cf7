<script setup lang="ts">
/** All that the user manages. */
import { api } from '../../api/client';
import DataTable from '../../components/DataTable.vue';
import DateText from '../../components/DateText.vue';
import PagedList from '../../components/PagedList.vue';
import { usePaging } from '../../composables/paging';
import NewSource from './NewSource.vue';
import RunBadge from './RunBadge.vue';
import { KIND_NAMES } from './source-draft';

const sources = usePaging(
  () => ({}),
  (query) => api.GET('/sources', { params: { query } }),
);
</script>

<template>
  <div class="row spread">
    <p class="muted">
      The shed visits a source, and publishes what it finds: git tags, AiiDAlab apps, or toolinfo records.
    </p>
    <NewSource />
  </div>
  <PagedList v-slot="{ items }" :of="sources" empty="There are no sources.">
    <DataTable label="Sources" :columns="['URL', 'Kind', 'For', 'Last visit', 'Outcome']">
      <tr v-for="source in items" :key="source.id">
        <td class="wraps">
          <RouterLink :to="`/sources/${source.id}`">{{ source.url }}</RouterLink>
        </td>
        <td>{{ KIND_NAMES[source.kind] }}</td>
        <td class="wraps">{{ [source.owner, source.name].filter(Boolean).join('/') }}</td>
        <td><DateText v-if="source.lastVisit" :value="source.lastVisit.createdAt" with-time /></td>
        <td>
          <span v-if="source.paused" class="badge tone-info">Paused</span>{{ ' '
          }}<RunBadge v-if="source.lastVisit" :run="source.lastVisit" />
        </td>
      </tr>
    </DataTable>
  </PagedList>
</template>
