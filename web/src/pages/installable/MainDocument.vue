<script setup lang="ts">
/** The README and the help of the tools. The help of a lone tool comes first, as it is written for those who run it. */
import { computed } from 'vue';
import type { Revision } from '../../api/types';
import RichText from '../../components/RichText.vue';
import { useInstallable } from './context';
import FileContent from './FileContent.vue';

defineProps<{ revision: Revision }>();
const { installable, files, tools, tabPath } = useInstallable();

const readme = computed(() => {
  const depth = (path: string): number => path.split('/').length;
  const candidates = files.value.filter(
    ({ path }) => /^([^/]+\/){0,2}readme[^/]*$/i.test(path) && !path.includes('test-data/'),
  );
  return candidates.sort(
    (left, right) => depth(left.path) - depth(right.path) || left.path.length - right.path.length,
  )[0];
});
const loneTool = computed(() => (tools.value.length === 1 ? tools.value[0] : undefined));
</script>

<template>
  <section v-if="loneTool?.help" class="card stack">
    <h2>
      {{ loneTool.name }} <span class="muted purpose">{{ loneTool.description }}</span>
    </h2>
    <RichText v-bind="loneTool.help" :source="{ revision, files, path: loneTool.path }" />
  </section>
  <section v-else-if="tools.length" class="stack tight">
    <h2>Tools</h2>
    <ul class="frame bare divided">
      <li v-for="{ path, name, description } in tools" :key="path">
        <RouterLink :to="{ path: tabPath('tools'), query: { tool: path } }">{{ name }}</RouterLink> {{ description }}
      </li>
    </ul>
  </section>
  <section v-if="readme" class="stack tight">
    <h2>{{ readme.path }}</h2>
    <FileContent :revision :file="readme" rendered />
  </section>
  <p v-else-if="!tools.length && installable.type !== 'suite'" class="empty">
    It has no README or tool help. <RouterLink :to="tabPath('files')">Browse its files</RouterLink>
  </p>
</template>

<style scoped>
.purpose {
  font-weight: 400;
}
</style>
