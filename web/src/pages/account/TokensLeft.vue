<script setup lang="ts">
import type { Token } from '../../api/types';
import TokenNames from './TokenNames.vue';

defineProps<{ of: { remainingTokens: Token[]; revokedTokens: Token[] } }>();
</script>

<template>
  <p v-if="of.revokedTokens.length">These API tokens are revoked: <TokenNames :tokens="of.revokedTokens" />.</p>
  <p v-if="of.remainingTokens.length">These API tokens go on working: <TokenNames :tokens="of.remainingTokens" />.</p>
  <p v-else>No API token remains.</p>
</template>
