<script setup lang="ts">
/** Lays out the ways to sign in. The slot is the password form, which only the operator needs while passwords are off. */
import { computed } from 'vue';
import { about } from '../../composables/shed';
import ProviderButtons from './ProviderButtons.vue';

defineProps<{ next: string }>();
const creators = computed(() => about.value.providerDetails.filter(({ signup }) => signup !== 'closed'));
</script>

<template>
  <slot v-if="about.passwords" />
  <p v-else>This shed takes no passwords.</p>
  <ProviderButtons :next />
  <p v-if="about.signup === 'open'">
    New here? <RouterLink :to="{ path: '/sign-up', query: { next } }">Create an account</RouterLink>
  </p>
  <p v-else-if="creators.length">
    New here? Continue with {{ creators.map(({ label }) => label).join(' or ') }} to create an account.
  </p>
  <p v-else class="muted">To get an account, ask an admin of this shed.</p>
  <details v-if="!about.passwords">
    <summary>Operator's sign-in</summary>
    <div class="stack">
      <p class="muted">Only the account <strong>admin</strong> has a password.</p>
      <slot />
    </div>
  </details>
</template>
