<script setup lang="ts">
/** The page of a mailed link. It only reads until its button is pressed, because mail scanners open links too. */
import { ref, shallowRef } from 'vue';
import { useRoute, useRouter } from 'vue-router';
import { api, bodyOf } from '../../api/client';
import { session, setSession } from '../../api/session';
import type { PasswordReset } from '../../api/types';
import ActionForm from '../../components/ActionForm.vue';
import CheckField from '../../components/CheckField.vue';
import ErrorNotice from '../../components/ErrorNotice.vue';
import TextField from '../../components/TextField.vue';
import WhenLoaded from '../../components/WhenLoaded.vue';
import { useLoad } from '../../composables/load';
import { useTitle } from '../../composables/title';
import TokenNames from './TokenNames.vue';
import TokensLeft from './TokensLeft.vue';

const [route, router] = [useRoute(), useRouter()];
const [password, revokeTokens] = [ref(''), ref(false)];
const done = shallowRef<PasswordReset>();
const link = useLoad(
  () => route.hash.slice(1),
  (secret) => {
    done.value = undefined;
    return bodyOf(api.POST('/password-resets/preview', { body: { secret } }));
  },
);

async function reset(): Promise<void> {
  const body = { secret: route.hash.slice(1), password: password.value, revokeTokens: revokeTokens.value };
  done.value = await bodyOf(api.POST('/password-resets/confirmation', { body }));
  password.value = '';
}

async function goToSignIn(): Promise<void> {
  // The reset has ended this browser's session too, if it had one.
  const hasEnded = session.value?.name === done.value?.name;
  await router.replace(hasEnded ? '/account' : '/sign-in');
  if (hasEnded) setSession(undefined);
}

useTitle(() => 'Reset your password');
</script>

<template>
  <div class="narrow stack reset">
    <h1>Reset your password</h1>
    <div v-if="done" class="card stack" role="status">
      <p>
        <strong>{{ done.name }}</strong> has the new password, and is signed out everywhere.
      </p>
      <TokensLeft :of="done" />
      <p>
        Linked providers still sign in. If someone else may have had the password, look through them on your account
        page.
      </p>
      <p><button class="primary" @click="goToSignIn">Go to sign-in</button></p>
    </div>
    <ErrorNotice v-else-if="link.error?.code === 'invalid-link'" :error="link.error" />
    <WhenLoaded v-else v-slot="{ data }" :of="link">
      <ActionForm class="card" :action="reset" submit="Set password">
        <p>
          Choose a password for <strong>{{ data.name }}</strong>. This signs the account out everywhere. If it has a
          second factor, you will still need that.
        </p>
        <input :value="data.name" autocomplete="username" hidden />
        <TextField
          v-model="password"
          name="password"
          label="New password"
          hint="At least 8 characters."
          type="password"
          autocomplete="new-password"
          minlength="8"
          required
        />
        <CheckField v-if="data.remainingTokens.length" v-model="revokeTokens" name="revokeTokens">
          Also revoke the API tokens that would go on working: <TokenNames :tokens="data.remainingTokens" />
        </CheckField>
      </ActionForm>
    </WhenLoaded>
    <p v-if="!done"><RouterLink to="/forgot-password">Ask for a new link</RouterLink></p>
  </div>
</template>

<style scoped>
.reset {
  overflow-wrap: anywhere;
}
</style>
