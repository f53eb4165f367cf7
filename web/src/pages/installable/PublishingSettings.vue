<script setup lang="ts">
import { ref } from 'vue';
import { api, at, bodyOf } from '../../api/client';
import ActionForm from '../../components/ActionForm.vue';
import CheckField from '../../components/CheckField.vue';
import { useLoad } from '../../composables/load';
import { useInstallable } from './context';

const { installable, reload } = useInstallable();
const requireVersionBump = ref(installable.value.requireVersionBump);
const controller = useLoad(
  () => installable.value.controller,
  (owner) => bodyOf(api.GET('/owners/{owner}', { params: { path: { owner } } })),
);

async function save(): Promise<void> {
  const body = { requireVersionBump: requireVersionBump.value };
  await api.PATCH('/installables/{owner}/{name}', { ...at(installable.value), body });
  await reload();
}
</script>

<template>
  <ActionForm class="card" :action="save" submit="Save" done="Saved.">
    <h2>Publishing</h2>
    <CheckField v-model="requireVersionBump" name="requireVersionBump"
      >Refuse uploads that change a tool but not its version</CheckField
    >
    <p v-if="controller.data?.requireVersionBump" class="muted">
      {{ controller.data.name }} refuses them in all its installables, whatever is set here.
    </p>
  </ActionForm>
</template>
