<script setup lang="ts">
import { encode } from 'uqr';
import { computed } from 'vue';

const props = defineProps<{ text: string; label: string }>();
const code = computed(() => encode(props.text, { ecc: 'M', border: 4 }));
const squares = computed(() =>
  code.value.data.flatMap((row, y) => row.map((isDark, x) => (isDark ? `M${x} ${y}h1v1h-1z` : ''))).join(''),
);
</script>

<template>
  <svg
    role="img"
    :aria-label="label"
    :viewBox="`0 0 ${code.size} ${code.size}`"
    width="228"
    height="228"
    shape-rendering="crispEdges"
  >
    <!-- Scanners need dark on light, whatever the theme. -->
    <rect width="100%" height="100%" fill="white" />
    <path :d="squares" fill="black" />
  </svg>
</template>
