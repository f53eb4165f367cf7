<script setup lang="ts">
import { tagPath } from '../links';

defineProps<{ tags: string[] }>();
</script>

<template>
  <RouterLink v-for="tag in tags" :key="tag" class="badge" :to="tagPath(tag)">{{ tag }}</RouterLink>
</template>
