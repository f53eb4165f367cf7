<script setup lang="ts" generic="Value extends string">
import { computed } from 'vue';
import { useField } from '../composables/fields';
import FieldNotes from './FieldNotes.vue';

/** `options` are values, or values with their labels. */
const props = defineProps<{
  label: string;
  name?: string;
  hint?: string;
  options: readonly Value[] | Record<Value, string> | Map<Value, string>;
}>();
const value = defineModel<Value>({ required: true });
const field = useField(props);
const choices = computed(() => {
  const { options } = props;
  if (options instanceof Map) return [...options];
  return Array.isArray(options) ? options.map((option: Value) => [option, option]) : Object.entries(options);
});
</script>

<template>
  <div class="field">
    <label :for="field.id">{{ label }}</label>
    <select :id="field.id" v-model="value" v-bind="field.aria">
      <option v-for="[choice, text] in choices" :key="choice" :value="choice">{{ text }}</option>
    </select>
    <FieldNotes :field />
  </div>
</template>
