<script setup lang="ts">
import type { Edit } from '../../api/types';
import { moderates } from '../../composables/shed';

defineProps<{ edit: Edit }>();
</script>

<template>
  <span v-if="edit.hidden" class="badge tone-bad">Hidden</span>
  <span v-else-if="moderates && !edit.patrolled" class="badge tone-warn">Not patrolled</span>
</template>
