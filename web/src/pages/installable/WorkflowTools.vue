<script setup lang="ts">
/** The tools that a revision's workflows use, and where each is to be had. */
import { computed } from 'vue';
import { api } from '../../api/client';
import type { Revision } from '../../api/types';
import DataTable from '../../components/DataTable.vue';
import PagedList from '../../components/PagedList.vue';
import PinStanding from '../../components/PinStanding.vue';
import { usePaging } from '../../composables/paging';
import { isWarning } from '../../standing';
import RevisionLink from './RevisionLink.vue';

const props = defineProps<{ revision: Revision }>();
const tools = usePaging(
  () => ({ owner: props.revision.owner, name: props.revision.name, version: props.revision.version }),
  ({ limit, offset, ...path }) =>
    api.GET('/installables/{owner}/{name}/revisions/{version}/workflow-tools', {
      params: { path, query: { limit, offset } },
    }),
  50,
  'tools-page',
);
const hasSeveral = computed(() => props.revision.workflows.length > 1);
const columns = computed(() => ['Tool', 'Version', 'From', ...(hasSeveral.value ? ['Workflow'] : [])]);
</script>

<template>
  <section class="stack tight">
    <h2>{{ hasSeveral ? 'Tools that its workflows use' : 'Tools that its workflow uses' }}</h2>
    <PagedList v-slot="{ items }" :of="tools" empty="No step runs a tool.">
      <DataTable :key="columns.length" label="Workflow tools" :columns>
        <tr v-for="(tool, index) in items" :key="index">
          <td class="wraps">{{ tool.toolId ?? tool.url ?? 'Not known' }}</td>
          <td>{{ tool.toolVersion }}</td>
          <td class="wraps">
            <RevisionLink v-if="tool.status === 'here' && tool.revision" :to="tool.revision" />
            <template v-else-if="tool.status === 'other-shed'">
              {{ tool.owner }}/{{ tool.name }} <span class="muted">on {{ tool.shed }}</span>
              <div v-if="tool.revision"><span class="muted">Copy here:</span> <RevisionLink :to="tool.revision" /></div>
            </template>
            <span v-else-if="tool.status === 'built-in'" class="muted">Galaxy itself</span>
            <span v-else-if="tool.status === 'subworkflow'" class="muted"
              >A subworkflow, whose tools are not listed</span
            >
            <template v-else>
              <span class="badge tone-warn">{{ tool.status === 'missing' ? 'Missing' : 'Unreadable' }}</span>
              {{ tool.problem }}
            </template>
            <PinStanding
              v-if="tool.revision && tool.standing?.remarks.some(isWarning)"
              :pin="{ ...tool.revision, standing: tool.standing }"
            />
          </td>
          <td v-if="hasSeveral" class="wraps muted">{{ tool.workflow }}</td>
        </tr>
      </DataTable>
    </PagedList>
  </section>
</template>
