<script setup lang="ts">
import { computed, useTemplateRef, watchPostEffect } from 'vue';
import { highlight } from '../markup/highlight';

const props = defineProps<{ text: string; path: string }>();
const code = useTemplateRef<HTMLElement>('code');
const lineNumbers = computed(() =>
  props.text
    .replace(/\n$/, '')
    .split('\n')
    .map((_, index) => index + 1)
    .join('\n'),
);

watchPostEffect(() => code.value?.replaceChildren(highlight(props.text, props.path)));
</script>

<template>
  <div class="frame">
    <pre class="numbers" aria-hidden="true">{{ lineNumbers }}</pre>
    <pre ref="code" class="code" tabindex="0" role="group" :aria-label="`Content of ${path}`" />
  </div>
</template>

<style scoped>
div {
  display: flex;
}
.numbers {
  flex: none;
  border-radius: var(--radius) 0 0 var(--radius);
  color: var(--muted);
  text-align: right;
  user-select: none;
}
.code {
  flex: 1;
  background: none;
}
</style>
