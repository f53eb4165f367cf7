<script setup lang="ts">
/** Plain text from the server, in which backticks mark code. */
defineProps<{ text: string }>();
</script>

<template>
  <template v-for="(part, index) in text.split(/`([^`]+)`/)" :key="index">
    <code v-if="index % 2">{{ part }}</code>
    <template v-else>{{ part }}</template>
  </template>
</template>
