<script setup lang="ts">
import type { Edit } from '../../api/types';
import { fullName } from '../../format';
import { viewPath } from '../../links';

defineProps<{ edit: Edit }>();
</script>

<template>
  <RouterLink v-if="edit.installable" :to="viewPath(edit.installable, 'history')">{{
    fullName(edit.installable)
  }}</RouterLink>
  <RouterLink v-else-if="edit.list" :to="`/lists/${edit.list.id}/history`">{{
    edit.list.title || 'A list'
  }}</RouterLink>
</template>
