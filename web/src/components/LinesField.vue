<script setup lang="ts">
/** A list of texts, one on each line. */
import { ref, watch } from 'vue';
import TextField from './TextField.vue';

defineProps<{ label: string; name?: string; hint?: string }>();
const items = defineModel<string[]>({ required: true });
const text = ref(items.value.join('\n'));
watch(text, (typed) => (items.value = typed.split('\n').flatMap((line) => line.trim() || [])));
</script>

<template>
  <TextField v-model="text" :label :name :hint="`${hint ? `${hint} ` : ''}One on each line.`" :rows="2" />
</template>
