<script setup lang="ts">
import type { Pin } from '../api/types';

defineProps<{ revision: Pin }>();
</script>

<template>
  <span v-if="revision.public && revision.version === revision.latestVersion" class="badge tone-good">Latest</span>
  <span v-if="!revision.public" class="badge tone-info">Private</span>
  <span v-if="revision.yanked" class="badge tone-warn">Yanked</span>
  <span v-if="revision.quarantined" class="badge tone-bad">Quarantined</span>
</template>
