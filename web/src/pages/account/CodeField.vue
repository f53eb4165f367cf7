<script setup lang="ts">
import TextField from '../../components/TextField.vue';

const {
  name = 'code',
  label = 'Code',
  hint = 'The six digits that your authenticator app shows, or a recovery code.',
} = defineProps<{ name?: string; label?: string; hint?: string }>();
const code = defineModel<string>({ required: true });
</script>

<template>
  <TextField
    v-model="code"
    :name
    :label
    :hint
    autocomplete="one-time-code"
    autocapitalize="none"
    spellcheck="false"
    required
  />
</template>
