<script setup lang="ts">
import { useField } from '../composables/fields';
import FieldNotes from './FieldNotes.vue';

const props = defineProps<{ name?: string }>();
const checked = defineModel<boolean>({ required: true });
const field = useField(props);
</script>

<template>
  <div>
    <label class="check"
      ><input v-model="checked" type="checkbox" v-bind="field.aria" /><span><slot /></span
    ></label>
    <FieldNotes :field />
  </div>
</template>
