<script setup lang="ts">
/** The dialog in which a user gives a new secret to their app, and proves that with a code. */
import { defineAsyncComponent, ref } from 'vue';
import { api, bodyOf } from '../../api/client';
import type { SecondFactor, SignInChanged } from '../../api/types';
import ActionForm from '../../components/ActionForm.vue';
import CopyBox from '../../components/CopyBox.vue';
import ModalDialog from '../../components/ModalDialog.vue';
import CodeField from './CodeField.vue';
import RevokeTokens from './RevokeTokens.vue';

const QrCode = defineAsyncComponent(() => import('./QrCode.vue'));

const props = defineProps<{ user: string; factor: SecondFactor; setup: { secret: string; uri: string } }>();
const emit = defineEmits<{ done: [reply: SignInChanged & { recoveryCodes: string[] }]; close: [] }>();
const [code, currentCode, revokeTokens] = [ref(''), ref(''), ref(false)];

async function turnOn(): Promise<void> {
  const body = {
    secret: props.setup.secret,
    code: code.value,
    currentCode: currentCode.value,
    revokeTokens: revokeTokens.value,
  };
  emit('done', await bodyOf(api.POST('/me/second-factor', { body })));
}
</script>

<template>
  <ModalDialog v-slot="{ close }" title="Set up your authenticator app" @close="emit('close')">
    <ActionForm :action="turnOn" :submit="factor.since ? 'Move' : 'Turn on'">
      <p>Scan this with the app, or type the key into it.</p>
      <div class="code"><QrCode :text="setup.uri" label="A QR code of the key" /></div>
      <CopyBox :text="setup.secret.replace(/.{4}(?!$)/g, '$& ')" label="the key" />
      <CodeField v-model="code" hint="The six digits that the app then shows." inputmode="numeric" />
      <CodeField
        v-if="factor.since"
        v-model="currentCode"
        name="currentCode"
        label="Code of the earlier app"
        hint="Or a recovery code."
      />
      <RevokeTokens v-model="revokeTokens" :user />
      <p class="muted">This signs you out everywhere else.</p>
      <template #buttons><button type="button" @click="close">Cancel</button></template>
    </ActionForm>
  </ModalDialog>
</template>

<style scoped>
/* The place is kept while the code loads, so that nothing jumps. */
.code {
  height: 228px;
  text-align: center;
}
</style>
