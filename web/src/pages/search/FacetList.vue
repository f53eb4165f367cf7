<script setup lang="ts">
import { computed, ref } from 'vue';
import type { Facets } from '../../api/types';
import { useQuery } from '../../composables/query';

const SHOWN = 8;

const props = defineProps<{ name: string; label: string; counts: Facets['tags']; labels?: Record<string, string> }>();
const chosen = useQuery(props.name);
const showsAll = ref(false);

function isChosen(value: string): boolean {
  return value.toLowerCase() === chosen.value.toLowerCase();
}

const shown = computed(() => {
  const some = props.counts.filter(({ value }, index) => showsAll.value || index < SHOWN || isChosen(value));
  // A filter that matches nothing must stay in sight, to be switched off.
  return chosen.value && !some.some(({ value }) => isChosen(value)) ? [{ value: chosen.value, count: 0 }] : some;
});
</script>

<template>
  <fieldset v-if="shown.length">
    <legend class="muted small">{{ label }}</legend>
    <button
      v-for="{ value, count } in shown"
      :key="value"
      :aria-pressed="isChosen(value)"
      @click="chosen = isChosen(value) ? '' : value"
    >
      <span>{{ labels?.[value] ?? value }}</span> <span class="count muted small">{{ count }}</span>
    </button>
    <button v-if="counts.length > SHOWN" class="more" @click="showsAll = !showsAll">
      {{ showsAll ? 'Show fewer' : `Show ${counts.length - SHOWN} more` }}
    </button>
  </fieldset>
</template>

<style scoped>
legend {
  padding: 0 0.6rem 0.2rem;
}
button {
  display: flex;
  align-items: baseline;
  justify-content: space-between;
  gap: 0.5rem;
  width: 100%;
  padding: 0.2rem 0.6rem;
  border: 0;
  background: none;
  font-weight: 400;
  text-align: left;
  white-space: normal;
}
button[aria-pressed='true'] {
  background: var(--accent-wash);
  color: var(--accent);
  font-weight: 650;
}
.count {
  flex: none;
}
.more {
  color: var(--accent);
}
</style>
