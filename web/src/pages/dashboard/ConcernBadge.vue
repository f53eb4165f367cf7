<script setup lang="ts">
import type { Concern } from '../../api/types';

defineProps<{ concern: Concern }>();
const TONES: Record<Concern['kind'], string> = {
  'token-expiring': 'tone-warn',
  'review-rejected': 'tone-bad',
  'source-failed': 'tone-bad',
  'webhook-paused': 'tone-bad',
  'suite-outdated': 'tone-warn',
  'source-paused': 'tone-info',
  'held-revisions': 'tone-info',
  'private-revisions': 'tone-info',
};
</script>

<template>
  <span class="badge" :class="TONES[concern.kind]">{{ concern.label }}</span>
</template>
