<script setup lang="ts">
import { useInstallable } from '../installable/context';
import EditList from './EditList.vue';

const { installable } = useInstallable();
</script>

<template>
  <p class="muted">Edits to its record and annotations. Open one to compare, undo or revert.</p>
  <EditList :filter="{ owner: installable.owner, name: installable.name }" />
</template>
