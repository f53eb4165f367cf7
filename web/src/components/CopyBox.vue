<script setup lang="ts">
import { useTemplateRef } from 'vue';
import { announce } from '../composables/toast';

const props = defineProps<{ text: string; label: string }>();
const code = useTemplateRef<HTMLElement>('code');

async function copy(): Promise<void> {
  try {
    await navigator.clipboard.writeText(props.text);
    announce('Copied.');
  } catch {
    // Without HTTPS there is no clipboard.
    if (code.value) getSelection()?.selectAllChildren(code.value);
    announce('Selected. Copy it with your keyboard.');
  }
}
</script>

<template>
  <div>
    <pre ref="code">{{ text }}</pre>
    <button type="button" class="small" :aria-label="`Copy ${label}`" @click="copy">Copy</button>
  </div>
</template>

<style scoped>
div {
  display: flex;
  align-items: start;
  border-radius: var(--radius);
  background: var(--sunken);
}
pre {
  flex: 1;
  padding-right: 0;
  white-space: pre-wrap;
}
button {
  margin: 0.55rem;
}
</style>
