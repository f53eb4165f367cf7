<script setup lang="ts">
import { computed, ref } from 'vue';
import { api, bodyOf } from '../../api/client';
import type { InstallableRef } from '../../api/types';
import DataTable from '../../components/DataTable.vue';
import DialogButton from '../../components/DialogButton.vue';
import PagedList from '../../components/PagedList.vue';
import SearchBox from '../../components/SearchBox.vue';
import TextField from '../../components/TextField.vue';
import WhenLoaded from '../../components/WhenLoaded.vue';
import { useLoadOnce } from '../../composables/load';
import { usePaging } from '../../composables/paging';
import { useQuery } from '../../composables/query';
import { refreshWhile } from '../../composables/refresh';
import { fullName } from '../../format';
import MirrorRow from './MirrorRow.vue';
import MirrorState from './MirrorState.vue';

const words = useQuery('q', 'replace');
const state = useLoadOnce(() => bodyOf(api.GET('/mirror')));
const entries = usePaging(
  () => ({ q: words.value }),
  (query) => api.GET('/mirror/repositories', { params: { query } }),
);
const wanted = ref<InstallableRef>({ owner: '', name: '' });
const released = ref('');

// Each follows the other too, so that both show the end of a fetch.
const isAtWork = computed(
  () => !!state.data?.mirror?.repositories.waiting || entries.list.data?.items[0]?.state === 'waiting',
);
refreshWhile(state, () => isAtWork.value);
refreshWhile(entries.list, () => isAtWork.value);

async function reload(): Promise<void> {
  await Promise.all([state.reload(), entries.list.reload()]);
}

async function fetchWanted(): Promise<void> {
  await api.POST('/mirror/fetches', { body: wanted.value });
  wanted.value = { owner: '', name: '' };
  await reload();
}

async function release(): Promise<void> {
  await api.POST('/mirror/released-names', { body: { name: released.value } });
  released.value = '';
}
</script>

<template>
  <WhenLoaded v-slot="{ data: { mirror } }" :of="state">
    <p v-if="!mirror" class="empty">This shed is no mirror. Its operator can give it an upstream to fetch from.</p>
    <template v-else>
      <MirrorState :mirror />
      <div class="row">
        <SearchBox v-model="words" class="grows" label="Find a repository" />
        <DialogButton
          label="Release a name"
          title="Release a reserved name?"
          :action="release"
          done="A site admin can now create a user or group of that name."
        >
          <p>
            A site admin can then create a user or group of this name. From then on, nothing more is fetched for the
            upstream's owner, and Galaxy takes what is published here for theirs.
          </p>
          <TextField v-model="released" name="name" label="Owner" required />
        </DialogButton>
        <DialogButton
          class="primary"
          label="Fetch a repository"
          title="Fetch from the upstream"
          :action="fetchWanted"
          done="The fetch is asked for."
        >
          <TextField v-model="wanted.owner" name="owner" label="Owner" required />
          <TextField v-model="wanted.name" name="name" label="Name" required />
        </DialogButton>
      </div>
      <PagedList
        v-slot="{ items }"
        :of="entries"
        :empty="words ? 'No repository matches.' : 'Nothing has been asked for yet.'"
      >
        <DataTable label="Repositories of the upstream" :columns="['Repository', 'State', 'Checked', '']">
          <MirrorRow v-for="entry in items" :key="fullName(entry)" :entry :reload />
        </DataTable>
      </PagedList>
    </template>
  </WhenLoaded>
</template>
