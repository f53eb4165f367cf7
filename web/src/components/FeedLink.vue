<script setup lang="ts">
/** A link to an Atom feed. The one for the page's subject is also offered to feed readers, in the document's head. */
import { computed, watchEffect } from 'vue';
import { API_URL } from '../api/client';

const props = defineProps<{ of?: Partial<Record<'owner' | 'name' | 'tag', string>> }>();
const href = computed(() => `${API_URL}/changes.atom${props.of ? `?${new URLSearchParams(props.of).toString()}` : ''}`);

watchEffect((onCleanup) => {
  const link = Object.assign(document.createElement('link'), {
    rel: 'alternate',
    type: 'application/atom+xml',
    title: Object.values(props.of ?? {}).join('/') || 'The whole shed',
    href: href.value,
  });
  document.head.append(link);
  onCleanup(() => link.remove());
});
</script>

<template>
  <a :href><slot>Atom feed</slot></a>
</template>
