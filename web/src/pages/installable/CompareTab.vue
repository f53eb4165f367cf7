<script setup lang="ts">
import { computed } from 'vue';
import { useRouter } from 'vue-router';
import { api, at, bodyOf } from '../../api/client';
import DataTable from '../../components/DataTable.vue';
import SelectField from '../../components/SelectField.vue';
import WhenLoaded from '../../components/WhenLoaded.vue';
import { useLoad } from '../../composables/load';
import { useQuery } from '../../composables/query';
import { counted, fullName } from '../../format';
import { comparePath } from '../../links';
import { useInstallable } from './context';
import FileDiff from './FileDiff.vue';

const OPEN_FILES = 20;

const router = useRouter();
const { installable, revision, revisions } = useInstallable();
const versions = computed(() => revisions.value.map(({ version }) => version));
const chosenFrom = useQuery('from');
const to = computed({
  get: () => revision.value?.version ?? '',
  set: (version) => void router.push(comparePath(installable.value, from.value, version)),
});
const from = computed({
  get: (): string =>
    chosenFrom.value || (versions.value[versions.value.indexOf(to.value) + 1] ?? versions.value.at(-2) ?? to.value),
  set: (version) => (chosenFrom.value = version),
});

const comparison = useLoad(
  () => ({ owner: installable.value.owner, name: installable.value.name, from: from.value, to: to.value }),
  async (path) => {
    if (!path.to) return { files: [], moves: [] };
    const { files, tools, pins } = await bodyOf(api.GET('/installables/{owner}/{name}/compare/{from}/{to}', at(path)));
    const moves = [
      ...tools.map((tool) => ({ ...tool, what: `Tool ${tool.id}` })),
      ...pins.map((pin) => ({ ...pin, what: `Pin ${fullName(pin)}` })),
    ];
    return { files, moves };
  },
);
</script>

<template>
  <div class="fields readable">
    <SelectField v-model="from" label="From" :options="versions" />
    <SelectField v-model="to" label="To" :options="versions" />
  </div>
  <WhenLoaded v-slot="{ data: { files, moves } }" :of="comparison">
    <DataTable v-if="moves.length" label="Changed tools and pins" :columns="['Changed', 'From', 'To']">
      <tr v-for="move in moves" :key="move.what">
        <td class="wraps">{{ move.what }}</td>
        <td>{{ move.from ?? 'absent' }}</td>
        <td>{{ move.to ?? 'absent' }}</td>
      </tr>
    </DataTable>
    <h2 v-if="files.length">{{ counted(files.length, 'file') }} changed</h2>
    <p v-else class="empty">No file differs.</p>
    <FileDiff v-for="(file, index) in files" :key="file.path" :file :starts-open="index < OPEN_FILES" />
  </WhenLoaded>
</template>
