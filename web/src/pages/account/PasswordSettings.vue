<script setup lang="ts">
import { ref, shallowRef } from 'vue';
import { api, bodyOf } from '../../api/client';
import { session, setSession } from '../../api/session';
import type { Me, SignInChanged } from '../../api/types';
import TextField from '../../components/TextField.vue';
import { reloadMe } from '../../composables/shed';
import PasswordForm from './PasswordForm.vue';
import RevokeTokens from './RevokeTokens.vue';
import TokensLeft from './TokensLeft.vue';

const props = defineProps<{ account: Me }>();
const [current, password, revokeTokens] = [ref(''), ref(''), ref(false)];
const changed = shallowRef<SignInChanged>();

async function change(code: string | undefined): Promise<void> {
  changed.value = undefined;
  const body = {
    password: password.value,
    currentPassword: current.value || undefined,
    code,
    revokeTokens: revokeTokens.value,
  };
  const reply = await bodyOf(
    api.POST('/users/{user}/password', { params: { path: { user: props.account.name } }, body }),
  );
  setSession(reply.session ?? undefined);
  [current.value, password.value, revokeTokens.value, changed.value] = ['', '', false, reply];
  await reloadMe();
}
</script>

<template>
  <PasswordForm
    class="card"
    :action="change"
    :submit="account.hasPassword ? 'Change password' : 'Set a password'"
    done="The password is changed."
  >
    <h2>Password</h2>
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
    <!-- A new session may have come with a change to the tokens. -->
    <RevokeTokens :key="session?.token" v-model="revokeTokens" :user="account.name" />
  </PasswordForm>
  <div v-if="changed" class="notice tone-info stack tight" role="status">
    <TokensLeft :of="changed" />
    <p v-if="changed.remainingTokens.length"><RouterLink to="/account/tokens">Look through your tokens</RouterLink></p>
  </div>
</template>
