<script setup lang="ts">
import { ref } from 'vue';
import { api } from '../../api/client';
import { faultAt } from '../../api/problems';
import type { Me } from '../../api/types';
import ActionForm from '../../components/ActionForm.vue';
import TextField from '../../components/TextField.vue';
import { about, mayUsePassword, reloadMe } from '../../composables/shed';
import IdentityList from './IdentityList.vue';
import MailSettings from './MailSettings.vue';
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
    <MailSettings v-if="about.mail" :account />
    <ActionForm v-else class="card" :action="changeEmail" submit="Change address" done="The address is changed.">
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
    <PasswordSettings v-if="mayUsePassword(account.name)" :account />
    <SecondFactorSettings v-if="account.hasPassword || mayUsePassword(account.name)" :account />
    <IdentityList :account />
    <SessionSettings />
  </div>
</template>
