<script setup lang="ts">
/** A user's link. Anything but a web address stays text. */
import { isWebUrl } from '../format';

defineProps<{ url: string | null }>();
</script>

<template>
  <a v-if="url && isWebUrl(url)" :href="url" rel="nofollow ugc noreferrer"
    ><slot>{{ url.replace(/^https?:\/\/|\/$/g, '') }}</slot></a
  >
  <span v-else
    ><slot>{{ url }}</slot></span
  >
</template>
