<script setup lang="ts">
/** A list of texts, one on each line. */
import { computed, ref, watch } from 'vue';
import TextField from './TextField.vue';

defineProps<{ label: string; name?: string; hint?: string }>();
const items = defineModel<string[]>({ required: true });
const text = ref(items.value.join('\n'));
const typed = computed(() => text.value.split('\n').flatMap((line) => line.trim() || []));
watch(typed, (lines) => (items.value = lines));
// The text follows items that were set from outside, but keeps its blank lines while the user types.
watch(
  () => items.value.join('\n'),
  (given) => given !== typed.value.join('\n') && (text.value = given),
);
</script>

<template>
  <TextField v-model="text" :label :name :hint="`${hint ? `${hint} ` : ''}One on each line.`" :rows="2" />
</template>
