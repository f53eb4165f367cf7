<script setup lang="ts">
import { ref } from 'vue';
import { api, bodyOf } from '../../api/client';
import DialogButton from '../../components/DialogButton.vue';
import TextField from '../../components/TextField.vue';
import { announce } from '../../composables/toast';
import RevokeTokens from '../account/RevokeTokens.vue';

const props = defineProps<{ user: string }>();
const [password, revokeTokens] = [ref(''), ref(false)];

async function reset(): Promise<void> {
  const body = { password: password.value, revokeTokens: revokeTokens.value };
  const reply = await bodyOf(api.POST('/users/{user}/password', { params: { path: { user: props.user } }, body }));
  [password.value, revokeTokens.value] = ['', false];
  announce(`The password is reset. API tokens that go on working: ${reply.remainingTokens.length || 'none'}.`);
}
</script>

<template>
  <DialogButton class="small" label="Reset password" :title="`Reset the password of ${user}`" :action="reset">
    <TextField
      v-model="password"
      name="password"
      label="New password"
      hint="This ends their sessions, and lifts the lock on failed sign-ins. A second factor stays."
      type="password"
      autocomplete="new-password"
      minlength="8"
      required
    />
    <RevokeTokens v-model="revokeTokens" :user />
  </DialogButton>
</template>
