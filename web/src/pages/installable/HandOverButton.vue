<script setup lang="ts">
/** The slot says what a hand-over does. */
import { ref } from 'vue';
import { api, at, bodyOf } from '../../api/client';
import { ApiError, faultAt } from '../../api/problems';
import DialogButton from '../../components/DialogButton.vue';
import TextField from '../../components/TextField.vue';
import { useInstallable } from './context';

const props = defineProps<{ title: string; reload: () => Promise<void> }>();
const { installable } = useInstallable();
const heir = ref('');

async function handOver(): Promise<void> {
  const [shown, controller] = [installable.value, heir.value.trim().toLowerCase()];
  const now = await bodyOf(api.GET('/installables/{owner}/{name}', at(shown)));
  if (now.controller !== shown.controller || now.readOnly !== shown.readOnly) {
    throw new ApiError('handed-over', `It was handed to ${now.controller} meanwhile.`, 'Reload the page.');
  }
  if (controller === now.controller && !now.readOnly) throw faultAt('controller', `${controller} controls it already.`);
  await api.PUT('/installables/{owner}/{name}/controller', { ...at(shown), body: { controller } });
  await props.reload();
}
</script>

<template>
  <DialogButton label="Hand over" :title :action="handOver" done="Handed over.">
    <p><slot /></p>
    <TextField v-model="heir" name="controller" label="User or group" autocapitalize="none" required />
  </DialogButton>
</template>
