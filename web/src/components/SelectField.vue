<script setup lang="ts" generic="Value extends string">
import { computed, useId } from 'vue';

/** `options` are values, or values with their labels. */
const props = defineProps<{ label: string; options: readonly Value[] | Record<Value, string> | Map<Value, string> }>();
const value = defineModel<Value>({ required: true });
const id = useId();
const choices = computed(() => {
  const { options } = props;
  if (options instanceof Map) return [...options];
  return Array.isArray(options) ? options.map((option: Value) => [option, option]) : Object.entries(options);
});
</script>

<template>
  <div class="field">
    <label :for="id">{{ label }}</label>
    <select :id v-model="value">
      <option v-for="[choice, text] in choices" :key="choice" :value="choice">{{ text }}</option>
    </select>
  </div>
</template>
