<script setup lang="ts">
import { computed } from 'vue';
import type { Token } from '../../api/types';

const MOST_SHOWN = 10;

const props = defineProps<{ tokens: Token[] }>();
const text = computed(() => {
  const names = props.tokens.slice(0, MOST_SHOWN).map(({ name }) => `“${name}”`);
  const more = props.tokens.length - names.length;
  return names.join(', ') + (more > 0 ? ` and ${more} more` : '');
});
</script>

<template>
  <span class="wraps">{{ text }}</span>
</template>
