<script setup lang="ts">
import { ref } from 'vue';
import { api } from '../../api/client';
import { linkProvider, PROVIDER_NAMES } from '../../api/oauth';
import { faultAt } from '../../api/problems';
import type { Me } from '../../api/types';
import ActionButton from '../../components/ActionButton.vue';
import ActionForm from '../../components/ActionForm.vue';
import TextField from '../../components/TextField.vue';
import { about, reloadMe } from '../../composables/shed';
import PasswordSettings from './PasswordSettings.vue';
import SecondFactorSettings from './SecondFactorSettings.vue';
import SessionSettings from './SessionSettings.vue';

const props = defineProps<{ account: Me }>();
const params = { path: { user: props.account.name } };
const email = ref(props.account.email ?? '');

async function changeEmail(): Promise<void> {
  if (email.value.trim().toLowerCase() === props.account.email) throw faultAt('email', 'This is your address already.');
  await api.PUT('/users/{user}/email', { params, body: { email: email.value } });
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
    <PasswordSettings :account />
    <SecondFactorSettings :account />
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
    <SessionSettings />
  </div>
</template>
