<script setup lang="ts">
import { api } from '../../api/client';
import type { EditQuery } from '../../api/types';
import DataTable from '../../components/DataTable.vue';
import DateText from '../../components/DateText.vue';
import OwnerLink from '../../components/OwnerLink.vue';
import PagedList from '../../components/PagedList.vue';
import { usePaging } from '../../composables/paging';
import EditBadges from './EditBadges.vue';
import EditSubject from './EditSubject.vue';
import { summaryOf } from './words';

const props = defineProps<{ filter: EditQuery; withSubjects?: boolean }>();
const edits = usePaging(
  () => props.filter,
  (query) => api.GET('/edits', { params: { query } }),
);
</script>

<template>
  <PagedList v-slot="{ items }" :of="edits" empty="There are no such edits.">
    <DataTable label="Edits" :columns="['Edit', ...(withSubjects ? ['On'] : []), 'When', 'Who', 'What']">
      <tr v-for="edit in items" :key="edit.id">
        <td>
          <span v-if="edit.author === null" class="one-word">Edit {{ edit.id }}</span>
          <RouterLink v-else class="one-word" :to="`/edits/${edit.id}`">Edit {{ edit.id }}</RouterLink>
        </td>
        <td v-if="withSubjects" class="wraps"><EditSubject :edit /></td>
        <td><DateText :value="edit.at" with-time /></td>
        <td><OwnerLink v-if="edit.author" :name="edit.author" /></td>
        <td class="wraps">
          <p>{{ summaryOf(edit) }} <EditBadges :edit /></p>
          <p v-if="edit.comment" class="muted small">{{ edit.comment }}</p>
        </td>
      </tr>
    </DataTable>
  </PagedList>
</template>

<style scoped>
.one-word {
  white-space: nowrap;
}
</style>
