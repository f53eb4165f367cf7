<script setup lang="ts">
import { about } from '../../composables/shed';
import OperatorContact from './OperatorContact.vue';
</script>

<template>
  <template v-if="about.passwords">
    <p v-if="about.mail"><RouterLink to="/forgot-password">Forgot your password?</RouterLink></p>
    <p v-else class="muted">Forgot your password? To have it reset, ask <OperatorContact /></p>
  </template>
</template>
