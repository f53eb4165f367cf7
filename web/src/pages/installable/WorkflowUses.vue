<script setup lang="ts">
/** The workflows that use an installable's tools, or one of them. Without any, nothing is shown. */
import { api } from '../../api/client';
import DataTable from '../../components/DataTable.vue';
import PagedList from '../../components/PagedList.vue';
import { usePaging } from '../../composables/paging';
import { fullName } from '../../format';
import { useInstallable } from './context';
import RevisionLink from './RevisionLink.vue';

const props = defineProps<{ toolId?: string }>();
const { installable } = useInstallable();
const uses = usePaging(
  () => ({ owner: installable.value.owner, name: installable.value.name, toolId: props.toolId }),
  ({ owner, name, ...query }) =>
    api.GET('/installables/{owner}/{name}/workflow-uses', { params: { path: { owner, name }, query } }),
  20,
  'workflows-page',
);
</script>

<template>
  <section v-if="uses.list.data?.total || uses.list.error" class="stack tight">
    <h2>Workflows that use it</h2>
    <PagedList v-slot="{ items }" :of="uses" empty="No workflow uses it.">
      <DataTable label="Workflows that use it" :columns="['Workflow', 'In', 'Uses']">
        <tr v-for="use in items" :key="`${fullName(use)} ${use.workflow}`">
          <td class="wraps">{{ use.title }}</td>
          <td class="wraps">
            <RevisionLink :to="use" /> <span v-if="!use.current" class="badge">not its latest</span>
          </td>
          <td class="wraps">{{ use.tools.map(({ id, version }) => `${id} ${version ?? ''}`.trim()).join(', ') }}</td>
        </tr>
      </DataTable>
    </PagedList>
  </section>
</template>
