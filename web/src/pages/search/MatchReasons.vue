<script setup lang="ts">
/** Says where a search found its words in one result. */
import type { SearchMatch } from '../../api/types';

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
  toolDescription: 'description',
  requirement: 'requirement',
  xref: 'registry entry',
  edam: 'EDAM term',
  input: 'input format',
  output: 'output format',
  help: 'help',
};
/** The result shows these texts already. */
const IN_SIGHT = ['name', 'owner', 'synopsis'];
const NAMES_ITS_TOOL = ['toolId', 'toolName'];

defineProps<{ matches: SearchMatch[] }>();

function describe({ field, tool }: SearchMatch): string {
  return tool && !NAMES_ITS_TOOL.includes(field) ? `${LABELS[field]} of ${tool}` : LABELS[field];
}
</script>

<template>
  <p v-if="matches.length" class="muted small">
    Matched in
    <template v-for="(match, index) in matches" :key="index"
      >{{ index > 0 ? '; ' : '' }}{{ describe(match)
      }}<template v-if="!IN_SIGHT.includes(match.field)"
        >: <span>{{ match.text }}</span></template
      ></template
    >
  </p>
</template>

<style scoped>
span {
  color: var(--text);
}
</style>
