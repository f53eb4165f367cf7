<script setup lang="ts">
import { computed } from 'vue';
import type { Run } from '../../api/types';
import { counted } from '../../format';

const props = defineProps<{ run: Run }>();
const LOOKS = {
  queued: ['Waiting', 'tone-info'],
  running: ['Running', 'tone-info'],
  ok: ['Done', 'tone-good'],
  partial: ['Partly refused', 'tone-warn'],
  refused: ['Refused', 'tone-bad'],
  failed: ['Failed', 'tone-bad'],
};
const look = computed(() => LOOKS[props.run.allRefused ? 'refused' : props.run.status]);
</script>

<template>
  <span v-if="run.dryRun" class="badge">Dry run</span>{{ ' ' }}
  <span v-if="!run.dryRun || run.status !== 'ok'" class="badge" :class="look[1]">{{ look[0] }}</span>{{ ' ' }}
  <span v-if="run.warnings" class="badge tone-warn">{{ counted(run.warnings, 'warning') }}</span>
</template>
