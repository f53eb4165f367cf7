<script setup lang="ts">
import type { Run } from '../../api/types';
import { counted } from '../../format';

defineProps<{ run: Run }>();
const LOOKS = {
  queued: ['Waiting', 'tone-info'],
  running: ['Running', 'tone-info'],
  ok: ['Done', 'tone-good'],
  partial: ['Partly refused', 'tone-warn'],
  failed: ['Failed', 'tone-bad'],
};
</script>

<template>
  <span class="badge" :class="LOOKS[run.status][1]">{{ LOOKS[run.status][0] }}</span>{{ ' ' }}
  <span v-if="run.warnings" class="badge tone-warn">{{ counted(run.warnings, 'warning') }}</span>
</template>
