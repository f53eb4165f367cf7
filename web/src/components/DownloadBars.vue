<script setup lang="ts">
/** A chart of `places` periods, of which those without a bar had no download. `from` and `to` label its ends. */
import { computed } from 'vue';
import { counted } from '../format';

const { bars, height = 64 } = defineProps<{
  bars: { place: number; label: string; count: number }[];
  places: number;
  by: string;
  from: string;
  to: string;
  height?: number;
}>();
const peak = computed(() => Math.max(0, ...bars.map(({ count }) => count)));
const shapes = computed(() => bars.map((bar) => ({ ...bar, length: Math.max(1, (height * bar.count) / peak.value) })));
</script>

<template>
  <svg
    :viewBox="`0 0 ${places} ${height}`"
    :height
    preserveAspectRatio="none"
    role="img"
    :aria-label="`Downloads by ${by}, at most ${peak}`"
  >
    <rect
      v-for="{ place, label, count, length } in shapes"
      :key="place"
      :x="place + 0.1"
      :y="height - length"
      width="0.8"
      :height="length"
    >
      <title>{{ label }}: {{ counted(count, 'download') }}</title>
    </rect>
  </svg>
  <p class="row spread muted small">
    <span>{{ from }}</span><span>Peak {{ peak.toLocaleString('en') }} a {{ by }}</span
    ><span>{{ to }}</span>
  </p>
</template>

<style scoped>
svg {
  width: 100%;
  border-bottom: 1px solid var(--edge);
  fill: var(--accent);
}
</style>
