<script setup lang="ts">
import type { AuditRecord, Page, PageQuery } from '../api/types';
import { usePaging } from '../composables/paging';
import { useQuery } from '../composables/query';
import { fullName } from '../format';
import { viewPath } from '../links';
import DataTable from './DataTable.vue';
import DateText from './DateText.vue';
import OwnerLink from './OwnerLink.vue';
import PagedList from './PagedList.vue';
import SearchBox from './SearchBox.vue';

const props = defineProps<{
  load: (query: PageQuery & { actor: string; action: string }) => Promise<{ data?: Page<AuditRecord> }>;
}>();
const [actor, action] = [useQuery('actor', 'replace'), useQuery('action', 'replace')];
const records = usePaging(
  () => ({ actor: actor.value.trim(), action: action.value.trim() }),
  (query) => props.load(query),
);

function summary({ details, tokenId }: AuditRecord): string {
  const entries = Object.entries({ ...details, ...(tokenId && { token: tokenId }) });
  return entries.map(([name, value]) => `${name}: ${JSON.stringify(value)}`).join(', ');
}
</script>

<template>
  <div class="fields">
    <SearchBox v-model="actor" label="User's exact name" />
    <SearchBox v-model="action" label="Action, such as revision.yank" />
  </div>
  <PagedList v-slot="{ items }" :of="records" empty="No change matches.">
    <DataTable label="Audit log" :columns="['When', 'Who', 'Action', 'On', 'Details']">
      <tr v-for="record in items" :key="record.id">
        <td><DateText :value="record.at" with-time /></td>
        <td><OwnerLink :name="record.actor" /></td>
        <td>
          <code>{{ record.action }}</code>
        </td>
        <td class="wraps">
          <RouterLink v-if="record.owner && record.name" :to="viewPath({ owner: record.owner, name: record.name })">
            {{ fullName({ owner: record.owner, name: record.name }) }} {{ record.version }}
          </RouterLink>
          <OwnerLink v-else-if="record.owner" :name="record.owner" />
        </td>
        <td class="wraps muted small">
          <details v-if="summary(record).length > 120">
            <summary>{{ Object.keys(record.details).join(', ') }}</summary>
            {{ summary(record) }}
          </details>
          <template v-else>{{ summary(record) }}</template>
        </td>
      </tr>
    </DataTable>
  </PagedList>
</template>
