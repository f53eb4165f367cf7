<script setup lang="ts">
import { api, at } from '../../api/client';
import type { RevisionRef } from '../../api/types';
import DataTable from '../../components/DataTable.vue';
import DialogButton from '../../components/DialogButton.vue';
import PagedList from '../../components/PagedList.vue';
import { usePaging } from '../../composables/paging';
import { viewPath } from '../../links';
import RevisionLink from '../installable/RevisionLink.vue';

const revisions = usePaging(
  () => ({}),
  (query) => api.GET('/quarantine', { params: { query } }),
);

async function lift(revision: RevisionRef): Promise<void> {
  await api.DELETE('/installables/{owner}/{name}/revisions/{version}/quarantine', at(revision));
  await revisions.list.reload();
}
</script>

<template>
  <p class="muted">To quarantine a revision, open the Versions tab of its installable.</p>
  <PagedList v-slot="{ items }" :of="revisions" empty="Nothing is quarantined.">
    <DataTable label="Quarantined revisions" :columns="['Revision', 'Reason', '']">
      <tr v-for="revision in items" :key="viewPath(revision)">
        <td class="wraps"><RevisionLink :to="revision" /></td>
        <td class="wraps">{{ revision.quarantineReason }}</td>
        <td class="end">
          <DialogButton
            class="small"
            label="Lift"
            title="Lift the quarantine?"
            :action="() => lift(revision)"
            done="The quarantine is lifted."
          >
            <p>Its files can be downloaded and installed again.</p>
          </DialogButton>
        </td>
      </tr>
    </DataTable>
  </PagedList>
</template>
