<script setup lang="ts">
import { defineAsyncComponent } from 'vue';
import type { Revision, RevisionFile } from '../../api/types';
import RichText from '../../components/RichText.vue';
import WhenLoaded from '../../components/WhenLoaded.vue';
import { useLoad } from '../../composables/load';
import { loadContent } from '../../markup/file-content';
import { formatOf } from '../../markup/render';
import { useInstallable } from './context';

const CodeView = defineAsyncComponent(() => import('../../components/CodeView.vue'));

const props = defineProps<{ revision: Revision; file: RevisionFile; rendered: boolean }>();
const { files } = useInstallable();
const content = useLoad(
  () => props.file,
  (file) => loadContent(props.revision, file),
);
</script>

<template>
  <WhenLoaded v-slot="{ data }" :of="content">
    <p v-if="file.size === 0" class="empty">This file is empty.</p>
    <div v-else-if="data.kind === 'image'" class="card"><img class="picture" :src="data.url" :alt="file.path" /></div>
    <p v-else-if="data.kind !== 'text'" class="empty">
      This file is {{ data.kind === 'large' ? 'too large to show' : 'not text' }}. Download it to read it.
    </p>
    <div v-else-if="rendered" class="card">
      <RichText :text="data.text" :format="formatOf(file.path)" :source="{ revision, files, path: file.path }" />
    </div>
    <CodeView v-else :text="data.text" :path="file.path" />
  </WhenLoaded>
</template>
