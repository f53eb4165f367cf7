<script setup lang="ts">
import { useTemplateRef, watchPostEffect } from 'vue';
import { useRouter } from 'vue-router';
import { resolveReferences, type Source } from '../markup/references';
import { type Format, render } from '../markup/render';
import { sanitize } from '../markup/sanitize';

const props = defineProps<{ text: string; format: Format; source: Source }>();
const root = useTemplateRef<HTMLElement>('root');
const router = useRouter();
const HEADINGS = 'h1, h2, h3, h4, h5, h6';

watchPostEffect(() => {
  const content = sanitize(render(props.text, props.format));
  resolveReferences(content, props.source);
  // Below the page's own headings.
  for (const heading of content.querySelectorAll(HEADINGS)) heading.ariaLevel = String(Number(heading.tagName[1]) + 2);
  // What scrolls must be in reach of the keyboard.
  for (const wide of content.querySelectorAll<HTMLElement>('pre, table')) wide.tabIndex = 0;
  root.value?.replaceChildren(content);
});

function follow(event: MouseEvent): void {
  const { route, heading } = (event.target as Element).closest('a')?.dataset ?? {};
  if (!(route ?? heading) || event.ctrlKey || event.metaKey || event.shiftKey) return;
  event.preventDefault();
  if (route) void router.push(route);
  else {
    const letters = (text = ''): string => text.toLowerCase().replace(/[^a-z0-9]/g, '');
    const headings = [...(root.value?.querySelectorAll(HEADINGS) ?? [])];
    headings.find(({ textContent }) => letters(textContent) === letters(heading))?.scrollIntoView();
  }
}
</script>

<template>
  <div ref="root" class="prose" @click="follow" />
</template>
