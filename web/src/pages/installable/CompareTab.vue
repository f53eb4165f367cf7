<script setup lang="ts">
import { computed } from 'vue';
import { useRouter } from 'vue-router';
import { api, bodyOf } from '../../api/client';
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
const OPEN_LINES = 6000;

const router = useRouter();
const { installable, revision, revisions } = useInstallable();
const versions = computed(() => revisions.value.map(({ version }) => version));
const chosenFrom = useQuery('from');

const asked = computed(() => {
  const to = revision.value?.version ?? '';
  const neighbour = versions.value[versions.value.indexOf(to) + 1] ?? versions.value.at(-2) ?? to;
  return { from: chosenFrom.value || neighbour, to };
});

const comparison = useLoad(
  () => ({ owner: installable.value.owner, name: installable.value.name, ...asked.value }),
  async (path) => {
    if (!path.to) return { ...path, files: [], moves: [] };
    const params = { path, query: { oldFirst: 'true', ignoreLineEnds: 'true' } };
    const { tools, pins, ...rest } = await bodyOf(
      api.GET('/installables/{owner}/{name}/compare/{from}/{to}', { params }),
    );
    const moves = [
      ...tools.map((tool) => ({ ...tool, what: `Tool ${tool.id}` })),
      ...pins.map((pin) => ({ ...pin, what: `Pin ${fullName(pin)}` })),
    ];
    return { ...rest, moves };
  },
);
const shown = computed(() => comparison.data ?? asked.value);

/** Files start open for as long as the page stays quick to draw. */
const openPaths = computed(() => {
  let room = OPEN_LINES;
  const fitting = comparison.data?.files.slice(0, OPEN_FILES).filter(({ patch }) => {
    const lines = patch?.split('\n', room + 1).length ?? 0;
    if (lines > room) return false;
    room -= lines;
    return true;
  });
  return fitting?.map(({ path }) => path) ?? [];
});

/** The versions are listed from the highest down, so the one that comes later is the older. */
function compare(one: string, other: string): void {
  const isOlder = versions.value.indexOf(one) > versions.value.indexOf(other);
  void router.push(isOlder ? comparePath(installable.value, one, other) : comparePath(installable.value, other, one));
}
</script>

<template>
  <div class="fields readable">
    <SelectField
      :model-value="shown.from"
      label="From"
      :options="versions"
      @update:model-value="compare($event, shown.to)"
    />
    <SelectField
      :key="shown.from"
      :model-value="shown.to"
      label="To"
      :options="versions"
      @update:model-value="compare(shown.from, $event)"
    />
  </div>
  <p class="muted small">A comparison runs from the lower version to the higher.</p>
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
    <FileDiff v-for="file in files" :key="file.path" :file :starts-open="openPaths.includes(file.path)" />
  </WhenLoaded>
</template>
