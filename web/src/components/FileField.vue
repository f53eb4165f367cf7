<script setup lang="ts">
import { useId } from 'vue';

defineProps<{ label: string; required?: boolean }>();
const file = defineModel<File>();
const id = useId();
</script>

<template>
  <div class="field">
    <label :for="id">{{ label }}</label>
    <input :id type="file" :required @change="file = ($event.target as HTMLInputElement).files?.[0]" />
  </div>
</template>
