<script setup lang="ts">
/** Several controls that fill one field of the request, such as checkboxes. Each binds the slot's `aria`. */
import { useField } from '../composables/fields';
import FieldNotes from './FieldNotes.vue';

const props = defineProps<{ label: string; name: string; hint?: string }>();
const field = useField(props);
</script>

<template>
  <fieldset>
    <legend>{{ label }}</legend>
    <slot :aria="field.aria" />
    <FieldNotes :field />
  </fieldset>
</template>
