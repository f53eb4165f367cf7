<script setup lang="ts">
import { ownerPath } from '../links';

defineProps<{ name: string }>();
</script>

<template>
  <RouterLink :to="ownerPath(name)">{{ name }}</RouterLink>
</template>
