<script setup lang="ts">
import { computed, ref } from 'vue';
import type { Comparison } from '../../api/types';

const LINES_AT_ONCE = 6000;
const TONES = { added: 'tone-good', removed: 'tone-bad', modified: 'tone-info' };

const props = defineProps<{ file: Comparison['files'][number]; startsOpen: boolean }>();

const lines = computed(() => {
  const all = (props.file.patch ?? '').replace(/\n$/, '').split('\n');
  const firstHunk = all.findIndex((line) => line.startsWith('@@'));
  let [before, after] = [0, 0];
  return (firstHunk < 0 ? [] : all.slice(firstHunk)).map((text) => {
    const hunk = /^@@ -(\d+)\S* \+(\d+)/.exec(text);
    if (hunk) [before, after] = [Number(hunk[1]), Number(hunk[2])];
    if (text.startsWith('+')) return { text, tone: TONES.added, after: after++ };
    if (text.startsWith('-')) return { text, tone: TONES.removed, before: before++ };
    return text.startsWith(' ') ? { text, before: before++, after: after++ } : { text, tone: TONES.modified };
  });
});
const remark = computed(() => {
  const { only, lineEnds, patch, binary } = props.file;
  const kinds = lineEnds ? `: ${lineEnds.from} became ${lineEnds.to}` : '';
  if (only) return only === 'encoding' ? 'Only the encoding differs.' : `Only line ends differ${kinds}.`;
  if (patch === null) return binary ? 'A binary file.' : 'The change is too large to show.';
  if (lineEnds) return `Line ends differ too${kinds}.`;
  return lines.value.length === 0 ? 'No line differs.' : '';
});
const isOpen = ref(props.startsOpen);
const drawn = ref(LINES_AT_ONCE);
</script>

<template>
  <details class="frame" :open="isOpen" @toggle="isOpen = $event.newState === 'open'">
    <summary>
      <code>{{ file.path }}</code> <span class="badge" :class="TONES[file.change]">{{ file.change }}</span>{{ ' ' }}
      <span v-if="file.executable !== null" class="badge">{{ file.executable ? 'now' : 'no longer' }} executable</span>
    </summary>
    <p v-if="remark" class="muted">{{ remark }}</p>
    <div v-if="isOpen && lines.length" class="patch" tabindex="0" role="group" :aria-label="`Changes to ${file.path}`">
      <code v-for="({ text, tone, before, after }, index) in lines.slice(0, drawn)" :key="index" :class="tone">
        <span aria-hidden="true">{{ before }}</span><span aria-hidden="true">{{ after }}</span
        ><span class="text">{{ text }}</span>
      </code>
    </div>
    <p v-if="lines.length > drawn">
      <button type="button" class="small" @click="drawn += LINES_AT_ONCE">Show more lines</button>
    </p>
  </details>
</template>

<style scoped>
summary,
p {
  padding: 0.55rem 0.9rem;
}
.patch {
  display: grid;
  grid-template-columns: minmax(max-content, 1fr);
  overflow-x: auto;
  border-top: 1px solid var(--line);
  border-radius: 0 0 var(--radius) var(--radius);
}
.patch code {
  background: var(--wash);
  white-space: pre;
  tab-size: 4;
}
.patch span:not(.text) {
  display: inline-block;
  width: 6ch;
  padding-right: 1ch;
  color: var(--muted);
  text-align: right;
  user-select: none;
}
</style>
