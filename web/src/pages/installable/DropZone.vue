<script setup lang="ts">
import { ref } from 'vue';
import { formatSize } from '../../format';

defineProps<{ file?: File }>();
const emit = defineEmits<{ choose: [file: File]; refuse: [reason: string] }>();
const isOver = ref(false);

function drop({ dataTransfer }: DragEvent): void {
  isOver.value = false;
  const [file, ...others] = dataTransfer?.files ?? [];
  if (others.length > 0 || dataTransfer?.items[0]?.webkitGetAsEntry()?.isDirectory) {
    emit('refuse', 'Drop one tar file. To pack a folder, run: tar -czf tool.tar.gz -C FOLDER .');
  } else if (file) emit('choose', file);
}

function pick(event: Event): void {
  const input = event.target as HTMLInputElement;
  const [file] = input.files ?? [];
  if (file) emit('choose', file);
  // So that the same file can be chosen again, after it was mended.
  input.value = '';
}
</script>

<template>
  <label :class="{ over: isOver }" @dragover.prevent="isOver = true" @dragleave="isOver = false" @drop.prevent="drop">
    <input type="file" class="visually-hidden" @change="pick" />
    <strong v-if="file">{{ file.name }} ({{ formatSize(file.size) }})</strong>
    <strong v-else>Drop a tar file here, or choose one</strong>
    <span class="muted">{{
      file ? 'Drop or choose another tar file' : 'Plain, gzip, bzip2 or xz. It is checked before anything is stored.'
    }}</span>
  </label>
</template>

<style scoped>
label {
  display: flex;
  flex-direction: column;
  padding: 2.25rem 1rem;
  border: 2px dashed var(--edge);
  border-radius: var(--radius);
  background: var(--surface);
  text-align: center;
  cursor: pointer;
}
label:is(.over, :hover, :focus-within) {
  border-color: var(--accent);
  background: var(--accent-wash);
}
label:has(:focus-visible) {
  outline: 2px solid var(--accent);
  outline-offset: 2px;
}
</style>
