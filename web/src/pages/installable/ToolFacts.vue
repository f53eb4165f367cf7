<script setup lang="ts">
import { computed } from 'vue';
import type { Tool } from '../../api/types';
import CopyBox from '../../components/CopyBox.vue';
import ExternalLink from '../../components/ExternalLink.vue';
import { useInstallable } from './context';
import { doiUrl } from '../../links';

const props = defineProps<{ tool: Tool }>();
const { tabPath } = useInstallable();

const facts = computed(() => {
  const { id, version, profile, license, tests, edamTopics, edamOperations, xrefs, dataTables, creators } = props.tool;
  return Object.entries({
    Id: id,
    Version: version,
    Profile: profile,
    Licence: license,
    Tests: String(tests.length),
    Creators: creators.flatMap(({ name }) => name ?? []).join(', '),
    EDAM: [...edamTopics, ...edamOperations].join(', '),
    'Listed in': xrefs.map(({ type, value }) => `${type}: ${value}`).join(', '),
    'Data tables': dataTables.join(', '),
  }).filter(([, value]) => value);
});
</script>

<template>
  <aside class="stack" aria-label="Facts of the tool">
    <dl class="facts">
      <template v-for="[label, value] in facts" :key="label">
        <dt>{{ label }}</dt>
        <dd>{{ value }}</dd>
      </template>
      <dt>File</dt>
      <dd>
        <RouterLink :to="tabPath(`files/${tool.path}`)">{{ tool.path }}</RouterLink>
      </dd>
    </dl>
    <section class="stack tight">
      <h3>Requirements</h3>
      <p v-for="({ type, name, version }, index) in tool.requirements" :key="index">
        {{ name }} <span class="muted">{{ version }} {{ type === 'package' ? '' : `(${type})` }}</span>
      </p>
      <p v-for="{ type, image } in tool.containers" :key="type + image">
        <code>{{ image }}</code> <span class="muted">({{ type }})</span>
      </p>
      <p v-if="!tool.requirements.length && !tool.containers.length" class="muted">None.</p>
    </section>
    <section class="stack tight">
      <h3>Citations</h3>
      <template v-for="({ type, value }, index) in tool.citations" :key="index">
        <p v-if="type === 'doi'"><ExternalLink :url="doiUrl(value)" /></p>
        <CopyBox v-else :text="value.replace(/\n\s+/g, '\n  ')" :label="`citation ${index + 1}`" />
      </template>
      <p v-if="!tool.citations.length" class="muted">None.</p>
    </section>
  </aside>
</template>
