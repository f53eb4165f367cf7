<script setup lang="ts">
import { useField } from '../composables/fields';
import FieldNotes from './FieldNotes.vue';

const props = defineProps<{ label: string; name?: string; required?: boolean }>();
const file = defineModel<File>();
const field = useField(props);
</script>

<template>
  <div class="field">
    <label :for="field.id">{{ label }}</label>
    <input
      :id="field.id"
      type="file"
      :required
      v-bind="field.aria"
      @change="file = ($event.target as HTMLInputElement).files?.[0]"
    />
    <FieldNotes :field />
  </div>
</template>
