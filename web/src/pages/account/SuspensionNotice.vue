<script setup lang="ts">
/** Tells a suspended member why the group refuses them, and what to do. */
import { me } from '../../composables/shed';

defineProps<{ group: string }>();
</script>

<template>
  <p v-if="me?.suspendedIn.includes(group)" class="notice tone-warn">
    <strong>You are suspended in {{ group }},</strong> which requires a second factor. Turn one on under
    <RouterLink to="/account">your account</RouterLink>, if you have none. Then ask an admin of the group to confirm
    you.
  </p>
</template>
