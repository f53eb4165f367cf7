<script setup lang="ts">
/** Reports what is typed once typing pauses. */
import { onUnmounted, ref, watch } from 'vue';

const PAUSE_MS = 150;

defineProps<{ label: string }>();
const words = defineModel<string>({ required: true });
const typed = ref(words.value);
let timer: number | undefined;

function report(): void {
  timer = undefined;
  words.value = typed.value;
}

function wait(): void {
  clearTimeout(timer);
  timer = setTimeout(report, PAUSE_MS);
}

// The Back button changes the words from outside. The echo of our own report must not undo later keystrokes.
watch(words, (given) => {
  if (timer === undefined) typed.value = given;
});
onUnmounted(() => clearTimeout(timer));
</script>

<template>
  <input v-model="typed" type="search" maxlength="500" :aria-label="label" :placeholder="label" @input="wait" />
</template>
