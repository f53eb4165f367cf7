<script setup lang="ts">
import { ref } from 'vue';
import { api, at } from '../../api/client';
import DialogButton from '../../components/DialogButton.vue';
import ExternalLink from '../../components/ExternalLink.vue';
import TextField from '../../components/TextField.vue';
import { me } from '../../composables/shed';
import { useInstallable } from './context';

const { installable, reload } = useInstallable();
const controller = ref('');

async function handOver(): Promise<void> {
  const body = { controller: controller.value.trim() };
  await api.PUT('/installables/{owner}/{name}/controller', { ...at(installable.value), body });
  await reload();
}
</script>

<template>
  <div class="notice tone-info row spread">
    <p v-if="installable.type === 'external'">
      <strong>Listed from a file.</strong> Its record is edited in <ExternalLink :url="installable.importedFrom" />.
      Anyone can annotate it here.
    </p>
    <p v-else>
      <strong>Imported and read-only.</strong> It follows <ExternalLink :url="installable.importedFrom" /> until a site
      admin hands it over.
    </p>
    <DialogButton
      v-if="me?.siteAdmin"
      class="small"
      label="Hand over"
      title="Hand it over?"
      :action="handOver"
      done="Handed over."
    >
      <p>Its new controller can publish to it here. Imports will no longer update it, and this cannot be undone.</p>
      <TextField v-model="controller" name="controller" label="User or group" required />
    </DialogButton>
  </div>
</template>
