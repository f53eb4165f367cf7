<script setup lang="ts">
import { ref } from 'vue';
import TextField from '../../components/TextField.vue';
import { about, signIn } from '../../composables/shed';
import { useTitle } from '../../composables/title';
import { useNextPage } from './next-page';
import PasswordForm from './PasswordForm.vue';
import ProviderButtons from './ProviderButtons.vue';

const next = useNextPage();
const [name, password] = [ref(''), ref('')];
useTitle(() => 'Sign in');
</script>

<template>
  <div class="narrow stack">
    <h1>Sign in</h1>
    <PasswordForm class="card" :action="(code) => signIn(name.trim(), password, code)" submit="Sign in">
      <TextField
        v-model="name"
        name="name"
        label="Name or e-mail address"
        autocomplete="username"
        autocapitalize="none"
        required
      />
      <TextField
        v-model="password"
        name="password"
        label="Password"
        type="password"
        autocomplete="current-password"
        required
      />
    </PasswordForm>
    <ProviderButtons :next />
    <p v-if="about.signup === 'open'">
      New here? <RouterLink :to="{ path: '/sign-up', query: { next } }">Create an account</RouterLink>
    </p>
    <p v-else class="muted">To get an account, ask an admin of this shed.</p>
  </div>
</template>
