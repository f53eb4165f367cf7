<script setup lang="ts">
import { ref } from 'vue';
import { api } from '../../api/client';
import ActionForm from '../../components/ActionForm.vue';
import TextField from '../../components/TextField.vue';
import { about } from '../../composables/shed';
import { useTitle } from '../../composables/title';
import OperatorContact from './OperatorContact.vue';

const [email, asked] = [ref(''), ref('')];

async function ask(): Promise<void> {
  asked.value = '';
  await api.POST('/password-resets', { body: { email: email.value } });
  asked.value = email.value;
}
useTitle(() => 'Forgot your password?');
</script>

<template>
  <div class="narrow stack">
    <h1>Forgot your password?</h1>
    <template v-if="about.mail">
      <ActionForm class="card" :action="ask" submit="Send a link">
        <TextField
          v-model="email"
          name="email"
          label="E-mail address"
          hint="The one that you verified for your account."
          type="email"
          autocomplete="email"
          required
        />
        <p v-if="asked" class="notice tone-good asked" role="status">
          If an account has verified {{ asked }}, a mail is on its way. Look in your spam folder too. Only the latest
          link works, and an address gets only a few in an hour.
        </p>
      </ActionForm>
      <p class="muted">If no mail comes, or you never verified an address, ask <OperatorContact /></p>
    </template>
    <p v-else class="notice tone-info">This shed sends no mail. To have your password reset, ask <OperatorContact /></p>
    <p><RouterLink to="/sign-in">Back to sign-in</RouterLink></p>
  </div>
</template>

<style scoped>
.asked {
  overflow-wrap: anywhere;
}
</style>
