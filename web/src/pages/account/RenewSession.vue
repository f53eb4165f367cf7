<script setup lang="ts">
/** Asks for a new session over the page, which keeps its state. */
import { ref } from 'vue';
import { providerLabels } from '../../api/oauth';
import { endRenewal, isConfirming, session } from '../../api/session';
import ModalDialog from '../../components/ModalDialog.vue';
import TextField from '../../components/TextField.vue';
import { mayUsePassword, me, signIn, signOut } from '../../composables/shed';
import PasswordForm from './PasswordForm.vue';

const name = session.value?.name ?? '';
const password = ref('');
</script>

<template>
  <ModalDialog
    v-slot="{ close }"
    :title="isConfirming ? 'Confirm that it is you' : 'Your session has ended'"
    @close="endRenewal"
  >
    <p>
      Sign in again as <strong>{{ name }}</strong> to carry on. What you typed is kept.
    </p>
    <PasswordForm
      v-if="me?.hasPassword !== false && mayUsePassword(name)"
      :action="(code) => signIn(name, password, code)"
      submit="Sign in"
    >
      <input :value="name" autocomplete="username" hidden />
      <TextField
        v-model="password"
        name="password"
        label="Password"
        type="password"
        autocomplete="current-password"
        required
      />
    </PasswordForm>
    <!-- Leaving for a provider would lose this page. The new tab's session reaches this one. -->
    <p v-if="!me || providerLabels(me.providers)">
      <a href="sign-in?again" target="_blank"
        >Sign in {{ me ? `with ${providerLabels(me.providers)}` : '' }} in a new tab</a
      >
    </p>
    <p>
      <button v-if="isConfirming" @click="close">Cancel</button>
      <button v-else @click="signOut">Sign out</button>
    </p>
  </ModalDialog>
</template>
