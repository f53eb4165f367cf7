<script setup lang="ts">
import { reactive } from 'vue';
import { api } from '../../api/client';
import ActionForm from '../../components/ActionForm.vue';
import { about, signIn } from '../../composables/shed';
import { useTitle } from '../../composables/title';
import NewUserFields from './NewUserFields.vue';
import { useNextPage } from './next-page';
import { offerVerification } from './offer-verification';
import ProviderButtons from './ProviderButtons.vue';

const next = useNextPage();
const body = reactive({ name: '', email: '', password: '' });

async function signUp(): Promise<void> {
  await api.POST('/users', { body });
  await signIn(body.name, body.password);
  if (about.value.mail) await offerVerification(body.email);
}
useTitle(() => 'Create an account');
</script>

<template>
  <div class="narrow stack">
    <h1>Create an account</h1>
    <ActionForm v-if="about.signup === 'open'" class="card" :action="signUp" submit="Create account">
      <NewUserFields v-model:name="body.name" v-model:email="body.email" v-model:password="body.password" />
    </ActionForm>
    <p v-else-if="about.providerDetails.every(({ signup }) => signup === 'closed')" class="notice tone-info">
      Sign-up is closed. Ask an admin of this shed for an account.
    </p>
    <ProviderButtons :next for-sign-up />
    <p>Have one already? <RouterLink :to="{ path: '/sign-in', query: { next } }">Sign in</RouterLink></p>
  </div>
</template>
