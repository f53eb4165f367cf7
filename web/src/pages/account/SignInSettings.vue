<script setup lang="ts">
import { ref } from 'vue';
import { api } from '../../api/client';
import { linkProvider, PROVIDER_NAMES } from '../../api/oauth';
import type { Me } from '../../api/types';
import ActionButton from '../../components/ActionButton.vue';
import ActionForm from '../../components/ActionForm.vue';
import TextField from '../../components/TextField.vue';
import { about, reloadMe, signIn } from '../../composables/shed';

const props = defineProps<{ account: Me }>();
const params = { path: { user: props.account.name } };
const [email, current, password] = [ref(props.account.email ?? ''), ref(''), ref('')];

async function changeEmail(): Promise<void> {
  await api.PUT('/users/{user}/email', { params, body: { email: email.value } });
  await reloadMe();
}

async function changePassword(): Promise<void> {
  const body = { password: password.value, currentPassword: current.value || undefined };
  await api.PUT('/users/{user}/password', { params, body });
  // The change has ended this session too.
  await signIn(props.account.name, password.value);
  current.value = password.value = '';
  await reloadMe();
}
</script>

<template>
  <div class="stack readable">
    <ActionForm class="card" :action="changeEmail" submit="Change address" done="The address is changed.">
      <TextField
        v-model="email"
        name="email"
        label="E-mail address"
        hint="Only you and site admins see it."
        type="email"
        autocomplete="email"
        required
      />
    </ActionForm>
    <ActionForm
      class="card"
      :action="changePassword"
      :submit="account.hasPassword ? 'Change password' : 'Set a password'"
      done="The password is changed."
    >
      <input :value="account.name" autocomplete="username" hidden />
      <div class="fields">
        <TextField
          v-if="account.hasPassword"
          v-model="current"
          name="currentPassword"
          label="Current password"
          type="password"
          autocomplete="current-password"
          required
        />
        <TextField
          v-model="password"
          name="password"
          label="New password"
          hint="This signs you out everywhere else."
          type="password"
          autocomplete="new-password"
          minlength="8"
          required
        />
      </div>
    </ActionForm>
    <section v-if="about.providers.length" class="card stack">
      <h2>Other ways to sign in</h2>
      <p v-for="provider in about.providers" :key="provider" class="row spread">
        {{ PROVIDER_NAMES[provider] }}
        <span v-if="account.providers.includes(provider)" class="badge tone-good">Linked</span>
        <ActionButton v-else class="small" :action="() => linkProvider(provider, '/account')"
          >Link {{ PROVIDER_NAMES[provider] }}</ActionButton
        >
      </p>
    </section>
  </div>
</template>
