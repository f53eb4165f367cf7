<script setup lang="ts">
import type { Account } from '../../api/types';
import { ownerPath } from '../../links';

defineProps<{ groups: Account['groups'] }>();
</script>

<template>
  <RouterLink v-for="{ name, role } in groups" :key="name" class="badge" :to="ownerPath(name)"
    >{{ role }} of {{ name }}</RouterLink
  >
</template>
