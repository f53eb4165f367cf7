<script setup lang="ts">
import { computed, ref } from 'vue';
import { useRoute } from 'vue-router';
import { formatSize } from '../../format';
import { formatOf } from '../../markup/render';
import { useInstallable } from './context';
import DownloadLink from './DownloadLink.vue';
import FileContent from './FileContent.vue';
import FolderList from './FolderList.vue';

const route = useRoute();
const { revision, files, tabPath } = useInstallable();
const segments = computed(() => [route.params.path ?? []].flat().filter(Boolean));
const path = computed(() => segments.value.join('/'));
const file = computed(() => files.value.find((candidate) => candidate.path === path.value));
const showsSource = ref(false);
</script>

<template>
  <p v-if="!revision || !files.length" class="empty">There are no files to show.</p>
  <div v-else class="stack tight">
    <div class="row spread">
      <nav aria-label="Folders">
        <RouterLink :to="tabPath('files')">{{ revision.name }}</RouterLink>
        <template v-for="(segment, index) in segments" :key="index">
          <span class="muted"> / </span>
          <strong v-if="index === segments.length - 1">{{ segment }}</strong>
          <RouterLink v-else :to="tabPath(['files', ...segments.slice(0, index + 1)].join('/'))">{{
            segment
          }}</RouterLink>
        </template>
      </nav>
      <div v-if="file" class="row">
        <span class="muted small">{{ formatSize(file.size) }}{{ file.executable ? ', executable' : '' }}</span>
        <button v-if="formatOf(file.path) !== 'text'" class="small" @click="showsSource = !showsSource">
          {{ showsSource ? 'Show rendered' : 'Show source' }}
        </button>
        <DownloadLink :revision :part="`files/${file.path}`">Download</DownloadLink>
      </div>
    </div>
    <FileContent v-if="file" :revision :file :rendered="!showsSource && formatOf(file.path) !== 'text'" />
    <FolderList v-else :key="path" :folder="path" />
  </div>
</template>
