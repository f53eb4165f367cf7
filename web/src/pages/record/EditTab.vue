<script setup lang="ts">
import { api, at, bodyOf } from '../../api/client';
import WhenLoaded from '../../components/WhenLoaded.vue';
import { useLoadOnce } from '../../composables/load';
import { useInstallable } from '../installable/context';
import EditForm from './EditForm.vue';

const { installable } = useInstallable();
const form = useLoadOnce(async () => {
  const options = at(installable.value);
  const [layers, feeding] = await Promise.all([
    bodyOf(api.GET('/installables/{owner}/{name}/record', options)),
    installable.value.role && bodyOf(api.GET('/installables/{owner}/{name}/record/sources', options)),
  ]);
  return { layers, sources: feeding?.sources ?? [] };
});
</script>

<template>
  <WhenLoaded v-slot="{ data }" :of="form"><EditForm v-bind="data" /></WhenLoaded>
</template>
