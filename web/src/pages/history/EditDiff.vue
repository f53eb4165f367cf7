<script setup lang="ts">
import { computed } from 'vue';
import type { EditDiff } from '../../api/types';
import { fieldLabel, linesOf } from './words';

const props = defineProps<{ diff: EditDiff }>();

const changes = computed(() => {
  const { patch, before, after } = props.diff;
  return [...new Set(patch.map(({ path }) => path.split('/').slice(1, 3).join('.')))].map((field) => {
    const [layer = '', name = ''] = field.split('.');
    const [was = [], is = []] = [before, after].map((state) => linesOf(state[layer]?.[name]));
    const sides = [
      { label: 'Before', tag: 'del', tone: 'tone-bad', lines: was, other: new Set(is) },
      { label: 'After', tag: 'ins', tone: 'tone-good', lines: is, other: new Set(was) },
    ];
    return { field, layer, sides };
  });
});
</script>

<template>
  <section v-for="{ field, layer, sides } in changes" :key="field" class="card stack tight">
    <h2>
      {{ fieldLabel(field) }} <span class="badge">{{ layer }}</span>
    </h2>
    <div class="fields">
      <div v-for="{ label, tag, tone, lines, other } in sides" :key="label">
        <p class="muted small">{{ label }}</p>
        <p v-if="lines.length === 0" class="muted">Empty</p>
        <p v-for="(line, index) in lines" :key="index">
          <template v-if="other.has(line)">{{ line }}</template>
          <component :is="tag" v-else :class="tone">{{ line }}</component>
        </p>
      </div>
    </div>
  </section>
  <p v-if="changes.length === 0" class="empty">Nothing differs.</p>
  <details v-else>
    <summary>As a JSON Patch</summary>
    <pre tabindex="0">{{ JSON.stringify(diff.patch, null, 2) }}</pre>
  </details>
</template>

<style scoped>
del,
ins {
  background: var(--wash);
  text-decoration: none;
}
</style>
