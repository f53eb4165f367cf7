<script setup lang="ts">
import { watch } from 'vue';
import { useRoute, useRouter } from 'vue-router';
import { api } from '../../api/client';
import InstallableList from '../../components/InstallableList.vue';
import PagedList from '../../components/PagedList.vue';
import SearchBox from '../../components/SearchBox.vue';
import WhenLoaded from '../../components/WhenLoaded.vue';
import { useLoad } from '../../composables/load';
import { usePaging } from '../../composables/paging';
import { useQuery } from '../../composables/query';
import { useSearchFilter } from '../../composables/search-filter';
import { me } from '../../composables/shed';
import { useTitle } from '../../composables/title';
import { fullName } from '../../format';
import { addMember, canJoin, draft, isMember, openDraft, removeMember } from './draft';
import DraftForm from './DraftForm.vue';

const [route, router] = [useRoute(), useRouter()];
const [suite, words] = [useQuery('suite'), useQuery('q', 'replace')];
const filter = useSearchFilter();
const start = useLoad(() => ({ user: me.value?.name ?? '', source: suite.value }), openDraft);
const results = usePaging(
  () => ({ q: words.value, ...filter.value }),
  (query) => api.GET('/installables', { params: { query } }),
  10,
);
watch(
  () => start.data,
  (opened) => {
    if (!opened) return;
    draft.value = opened;
    // An address that named the latest must still lead to this draft when another revision is the latest.
    if (opened.source !== suite.value) void router.replace({ query: { ...route.query, suite: opened.source } });
  },
  { flush: 'sync' },
);

function reopen(): Promise<void> {
  start.data = undefined;
  return start.reload();
}
useTitle(() => 'Build a suite');
</script>

<template>
  <div class="stack tight">
    <h1>Build a suite</h1>
    <p class="muted">A suite pins exact revisions, so everyone who installs it gets the same files.</p>
  </div>
  <WhenLoaded :of="start">
    <div class="with-aside">
      <div class="stack">
        <SearchBox v-model="words" label="Search for members" />
        <div class="row spread">
          <p v-if="Object.keys(filter).length" class="muted">
            Only
            {{
              Object.entries(filter)
                .map(([name, value]) => `${name}: ${value}`)
                .join(', ')
            }}.
            <RouterLink :to="{ query: { suite: suite || undefined, q: words } }">Search everything</RouterLink>
          </p>
          <button class="small" @click="results.list.data?.items.forEach(addMember)">Add all on this page</button>
        </div>
        <PagedList v-slot="{ items }" :of="results" empty="Nothing matches.">
          <InstallableList :items>
            <template #action="{ item }">
              <button
                class="small"
                :class="{ primary: !isMember(item) }"
                :disabled="!isMember(item) && !canJoin(item)"
                :aria-label="`${isMember(item) ? 'Remove' : 'Add'} ${fullName(item)}`"
                @click="isMember(item) ? removeMember(item) : addMember(item)"
              >
                {{ isMember(item) ? 'Remove' : 'Add' }}
              </button>
            </template>
          </InstallableList>
        </PagedList>
      </div>
      <DraftForm :reopen />
    </div>
  </WhenLoaded>
</template>
