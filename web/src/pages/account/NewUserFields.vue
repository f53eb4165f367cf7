<script setup lang="ts">
import TextField from '../../components/TextField.vue';

const name = defineModel<string>('name', { required: true });
const email = defineModel<string>('email', { required: true });
const password = defineModel<string>('password', { required: true });
</script>

<template>
  <TextField
    v-model.trim="name"
    name="name"
    label="Name"
    hint="It becomes part of tool ids, so it cannot be changed."
    autocomplete="username"
    autocapitalize="none"
    required
  />
  <TextField v-model="email" name="email" label="E-mail address" type="email" autocomplete="email" required />
  <TextField
    v-model="password"
    name="password"
    label="Password"
    hint="At least 8 characters."
    type="password"
    autocomplete="new-password"
    minlength="8"
    required
  />
</template>
