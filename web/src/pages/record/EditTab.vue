<script setup lang="ts">
import { api, at, bodyOf } from '../../api/client';
import WhenLoaded from '../../components/WhenLoaded.vue';
import { useLoadOnce } from '../../composables/load';
import { useInstallable } from '../installable/context';
import EditForm from './EditForm.vue';

const { installable } = useInstallable();
const layers = useLoadOnce(() => bodyOf(api.GET('/installables/{owner}/{name}/record', at(installable.value))));
</script>

<template>
  <WhenLoaded v-slot="{ data }" :of="layers"><EditForm :layers="data" /></WhenLoaded>
</template>
