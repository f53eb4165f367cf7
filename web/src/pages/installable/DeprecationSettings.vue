<script setup lang="ts">
import { ref } from 'vue';
import { api, at } from '../../api/client';
import ActionButton from '../../components/ActionButton.vue';
import DialogButton from '../../components/DialogButton.vue';
import TextField from '../../components/TextField.vue';
import { parseName } from '../../format';
import { useInstallable } from './context';

const DEPRECATION = '/installables/{owner}/{name}/deprecation';

const { installable, reload } = useInstallable();
const [reason, successor] = [ref(''), ref('')];

async function deprecate(): Promise<void> {
  const next = successor.value.trim() ? parseName(successor.value) : null;
  await api.PUT(DEPRECATION, { ...at(installable.value), body: { reason: reason.value, successor: next } });
  await reload();
}

async function undo(): Promise<void> {
  await api.DELETE(DEPRECATION, at(installable.value));
  await reload();
}
</script>

<template>
  <section class="card stack">
    <h2>Deprecation</h2>
    <p class="muted">A deprecated installable still installs, but its page advises against it.</p>
    <p>
      <ActionButton v-if="installable.deprecated" :action="undo" done="It is no longer deprecated."
        >End deprecation</ActionButton
      >
      <DialogButton
        v-else
        class="danger"
        label="Deprecate"
        :title="`Deprecate ${installable.name}?`"
        :action="deprecate"
        done="Deprecated."
      >
        <TextField v-model="reason" name="reason" label="Reason" required />
        <TextField v-model="successor" name="successor" label="Successor" hint="Optional, as owner/name." />
      </DialogButton>
    </p>
  </section>
</template>
