<script setup lang="ts">
import { useField } from '../composables/fields';
import FieldNotes from './FieldNotes.vue';

defineOptions({ inheritAttrs: false });
const props = defineProps<{ label: string; name?: string; hint?: string; rows?: number }>();
const text = defineModel<string>({ required: true });
const field = useField(props);
</script>

<template>
  <div class="field">
    <label :for="field.id">{{ label }}</label>
    <textarea v-if="rows" :id="field.id" v-model="text" :rows v-bind="{ ...$attrs, ...field.aria }" />
    <input v-else :id="field.id" v-model="text" v-bind="{ ...$attrs, ...field.aria }" />
    <FieldNotes :field />
  </div>
</template>
