<script setup lang="ts">
/** Says where a search found its words in one result. */
import { computed } from 'vue';
import type { Found, SearchMatch } from '../../api/types';

const LABELS: Record<SearchMatch['field'], string> = {
  name: 'name',
  owner: 'owner',
  title: 'title',
  synopsis: 'synopsis',
  description: 'description',
  tag: 'tag',
  details: 'details',
  annotation: 'annotations',
  workflow: 'workflow',
  toolId: 'tool id',
  toolName: 'tool name',
  toolDescription: 'tool description',
  requirement: 'requirement',
  xref: 'registry entry',
  edam: 'EDAM term',
  input: 'input format',
  output: 'output format',
  help: 'help',
};
/** The result shows these texts already. */
const IN_SIGHT = ['name', 'owner', 'synopsis'];
/** Two excerpts of one of these would mostly overlap. */
const PROSE = ['synopsis', 'description', 'toolDescription', 'help'];
const NAMES_ITS_TOOL = ['toolId', 'toolName'];

const props = defineProps<{ item: Found }>();

const reasons = computed(() => {
  const shown = new Map<string, { label: string; text: string; source: string }>();
  for (const { field, text, tool } of props.item.matches ?? []) {
    const source = tool && tool !== props.item.name && !NAMES_ITS_TOOL.includes(field) ? ` of ${tool}` : '';
    const key = PROSE.includes(field) ? field + source : `${field} ${text}`;
    if (!shown.has(key)) shown.set(key, { label: LABELS[field], text: IN_SIGHT.includes(field) ? '' : text, source });
  }
  return [...shown.values()];
});
</script>

<template>
  <p v-if="reasons.length" class="muted small">
    Matched in
    <template v-for="({ label, text, source }, index) in reasons" :key="index">
      <template v-if="index > 0">, </template>{{ label }}<span v-if="text"> “{{ text }}”</span>{{ source }}
    </template>
  </p>
</template>

<style scoped>
span {
  color: var(--text);
}
</style>
