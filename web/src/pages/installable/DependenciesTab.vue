<script setup lang="ts">
import { api } from '../../api/client';
import DataTable from '../../components/DataTable.vue';
import PagedList from '../../components/PagedList.vue';
import { usePaging } from '../../composables/paging';
import { fullName } from '../../format';
import { useInstallable } from './context';
import PinTable from './PinTable.vue';
import RevisionLink from './RevisionLink.vue';
import WorkflowTools from './WorkflowTools.vue';
import WorkflowUses from './WorkflowUses.vue';

const { installable, revision } = useInstallable();
const dependents = usePaging(
  () => ({}),
  (query) => api.GET('/installables/{owner}/{name}/dependents', { params: { path: installable.value, query } }),
);
</script>

<template>
  <section v-if="revision" class="stack tight">
    <h2>Depends on</h2>
    <PinTable
      v-if="revision.members.length + revision.dependencies.length"
      label="Dependencies"
      :pins="[...revision.members, ...revision.dependencies]"
    />
    <p v-else class="empty">
      {{ revision.workflows.length ? 'It pins nothing.' : 'It needs nothing else from this shed.' }}
    </p>
  </section>
  <WorkflowTools v-if="revision?.workflows.length && !revision.quarantined" :revision />
  <section v-if="revision?.requirements.length" class="stack tight">
    <h2>Software that its tools require</h2>
    <DataTable label="Requirements" :columns="['Name', 'Version', 'Type']">
      <tr v-for="({ name, version, type }, index) in revision.requirements" :key="index">
        <td class="wraps">{{ name }}</td>
        <td>{{ version ?? 'any' }}</td>
        <td>{{ type }}</td>
      </tr>
    </DataTable>
  </section>
  <section class="stack tight">
    <h2>Used by</h2>
    <PagedList v-slot="{ items }" :of="dependents" empty="Nothing public pins it.">
      <DataTable label="Dependents" :columns="['Name', 'Pins version', 'As']">
        <tr v-for="dependent in items" :key="fullName(dependent)">
          <td class="wraps">
            <RevisionLink :to="dependent" /> <span v-if="!dependent.current" class="badge">not its latest</span>
          </td>
          <td>{{ dependent.pinnedVersion }}</td>
          <td>{{ dependent.kind }}</td>
        </tr>
      </DataTable>
    </PagedList>
  </section>
  <WorkflowUses />
</template>
