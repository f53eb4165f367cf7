<script setup lang="ts">
import { ref } from 'vue';
import TextField from '../../components/TextField.vue';
import { signIn } from '../../composables/shed';
import { useTitle } from '../../composables/title';
import ForgotPassword from './ForgotPassword.vue';
import { useNextPage } from './next-page';
import PasswordForm from './PasswordForm.vue';
import SignInWays from './SignInWays.vue';

const next = useNextPage();
const [name, password] = [ref(''), ref('')];
useTitle(() => 'Sign in');
</script>

<template>
  <div class="narrow stack">
    <h1>Sign in</h1>
    <SignInWays :next>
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
      <ForgotPassword />
    </SignInWays>
  </div>
</template>
