<script setup lang="ts">
import { PROVIDER_NAMES, signInWith } from '../../api/oauth';
import { about } from '../../composables/shed';

defineProps<{ next: string }>();
</script>

<template>
  <div v-if="about.providers.length" class="stack tight">
    <button v-for="provider in about.providers" :key="provider" @click="signInWith(provider, next)">
      Continue with {{ PROVIDER_NAMES[provider] }}
    </button>
  </div>
</template>
