<script setup lang="ts">
/** All that the user can publish to, and what among it needs attention. */
import { api } from '../../api/client';
import DataTable from '../../components/DataTable.vue';
import PagedList from '../../components/PagedList.vue';
import SearchBox from '../../components/SearchBox.vue';
import { usePaging } from '../../composables/paging';
import { useQuery } from '../../composables/query';
import { myOwners } from '../../composables/shed';
import { useTitle } from '../../composables/title';
import { fullName, TYPE_NAMES } from '../../format';
import { ownerPath } from '../../links';
import RevisionLink from '../installable/RevisionLink.vue';
import ConcernBadge from './ConcernBadge.vue';
import ConcernList from './ConcernList.vue';

const ROUTES = { owner: 'Owned by', 'hand-over': 'Handed over to', grant: 'Granted to' };

const words = useQuery('q', 'replace');
const installables = usePaging(
  () => ({ q: words.value }),
  (query) => api.GET('/me/installables', { params: { query } }),
);
useTitle(() => 'Your work');
</script>

<template>
  <div class="stack tight">
    <h1>Your work</h1>
    <p class="row">
      <span class="muted">Downloads of</span>
      <RouterLink v-for="owner in myOwners" :key="owner" :to="`${ownerPath(owner)}/downloads`">{{ owner }}</RouterLink>
    </p>
  </div>
  <ConcernList />
  <section class="stack tight" aria-labelledby="own">
    <h2 id="own">
      You can publish to <span v-if="installables.list.data" class="badge">{{ installables.list.data.total }}</span>
    </h2>
    <SearchBox v-model="words" label="Filter by name" />
    <PagedList
      v-slot="{ items }"
      :of="installables"
      :empty="words ? 'None has that in its name.' : 'Nothing yet. What you or your groups create will be here.'"
    >
      <DataTable label="Installables" :columns="['Installable', 'Type', 'Latest', 'Your role', 'Route']">
        <tr v-for="each in items" :key="fullName(each)">
          <td class="wraps">
            <span class="row">
              <RevisionLink :to="each" />
              <span v-if="each.deprecated" class="badge tone-warn">Deprecated</span>
              <ConcernBadge v-for="concern in each.concerns" :key="concern.kind" :concern />
            </span>
          </td>
          <td>{{ TYPE_NAMES[each.type] }}</td>
          <td>{{ each.latest ?? 'None' }}</td>
          <td>{{ each.role }}</td>
          <td>
            <p v-for="{ kind, group } in each.routes" :key="`${kind} ${group}`">
              {{ ROUTES[kind] }} {{ group ?? 'you' }}
            </p>
          </td>
        </tr>
      </DataTable>
    </PagedList>
  </section>
</template>
