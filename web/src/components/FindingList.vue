<script setup lang="ts">
import type { Finding } from '../api/types';

defineProps<{ findings: Finding[] }>();
</script>

<template>
  <ul v-if="findings.length">
    <li v-for="({ path, line, message }, index) in findings" :key="index">
      <code v-if="path">{{ line ? `${path}:${line}` : path }}</code> {{ message }}
    </li>
  </ul>
</template>

<style scoped>
ul {
  padding-left: 1.25rem;
}
</style>
