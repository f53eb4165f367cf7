<script setup lang="ts">
import { computed } from 'vue';
import DataTable from '../../components/DataTable.vue';
import { counted, formatSize } from '../../format';
import { useInstallable } from './context';

const props = defineProps<{ folder: string }>();
const { files, tabPath } = useInstallable();

const entries = computed(() => {
  const prefix = props.folder && `${props.folder}/`;
  const byName = new Map<string, { name: string; path: string; isFolder: boolean; size: number; files: number }>();
  for (const { path, size } of files.value.filter((file) => file.path.startsWith(prefix))) {
    const [name = '', ...below] = path.slice(prefix.length).split('/');
    const entry = byName.get(name) ?? { name, path: prefix + name, isFolder: below.length > 0, size: 0, files: 0 };
    byName.set(name, { ...entry, size: entry.size + size, files: entry.files + 1 });
  }
  return [...byName.values()].sort(
    (left, right) => Number(right.isFolder) - Number(left.isFolder) || left.name.localeCompare(right.name),
  );
});
</script>

<template>
  <DataTable v-if="entries.length" label="Files" :columns="['Name', 'Size']">
    <tr v-for="{ name, path, isFolder, size, files: count } in entries" :key="name">
      <td class="wraps name">
        <RouterLink :to="tabPath(`files/${path}`)"
          ><strong v-if="isFolder">{{ name }}/</strong><template v-else>{{ name }}</template></RouterLink
        >
        <span v-if="isFolder" class="muted small count">{{ counted(count, 'file') }}</span>
      </td>
      <td class="size muted">{{ formatSize(size) }}</td>
    </tr>
  </DataTable>
  <p v-else class="empty">This revision has no such file or folder.</p>
</template>

<style scoped>
.name {
  width: 100%;
}
.count {
  margin-left: 0.6rem;
}
.size,
.count {
  white-space: nowrap;
}
</style>
