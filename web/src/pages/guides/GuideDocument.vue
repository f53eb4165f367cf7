<script setup lang="ts">
import type { GuideDocument } from '../../api/types';
import ExternalLink from '../../components/ExternalLink.vue';
import RichText from '../../components/RichText.vue';

defineProps<{ document: GuideDocument }>();
</script>

<template>
  <article class="card stack tight">
    <h3>{{ document.title }}</h3>
    <RichText v-if="document.description" :text="document.description" format="markdown" :source="{ guide: '' }" />
    <p class="row">
      <template v-for="{ label, url } in document.links" :key="url">
        <RouterLink v-if="/^\/(?![/\\])/.test(url)" :to="url">{{ label }}</RouterLink>
        <a v-else-if="/^mailto:/i.test(url)" :href="url">{{ label }}</a>
        <ExternalLink v-else :url>{{ label }}</ExternalLink>
      </template>
    </p>
  </article>
</template>
