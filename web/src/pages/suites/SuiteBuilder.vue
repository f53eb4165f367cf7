<script setup lang="ts">
import { watch } from 'vue';
import { useRoute, useRouter } from 'vue-router';
import SearchBox from '../../components/SearchBox.vue';
import WhenLoaded from '../../components/WhenLoaded.vue';
import { useLoad } from '../../composables/load';
import { useQuery } from '../../composables/query';
import { useSearch } from '../../composables/search';
import { useSearchFilter } from '../../composables/search-filter';
import { me } from '../../composables/shed';
import { useTitle } from '../../composables/title';
import { fullName } from '../../format';
import SearchResults from '../search/SearchResults.vue';
import { addMember, canJoin, draft, isMember, openDraft, removeMember } from './draft';
import DraftForm from './DraftForm.vue';

const [route, router] = [useRoute(), useRouter()];
const [suite, words] = [useQuery('suite'), useQuery('q', 'replace')];
const filter = useSearchFilter();
const start = useLoad(() => ({ user: me.value?.name ?? '', source: suite.value }), openDraft);
const results = useSearch(() => ({ q: words.value, ...filter.value }), 10);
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
        <SearchResults :of="results" empty="Nothing matches.">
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
        </SearchResults>
      </div>
      <DraftForm :reopen />
    </div>
  </WhenLoaded>
</template>
