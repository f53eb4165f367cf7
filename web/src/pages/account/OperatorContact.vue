<script setup lang="ts">
/** Names whom to ask, within a sentence. */
import { computed } from 'vue';
import ExternalLink from '../../components/ExternalLink.vue';
import { about } from '../../composables/shed';

const isAddress = computed(() => /^[\w.+-]+@[\w.-]+$/.test(about.value.contact ?? ''));
</script>

<template>
  <span v-if="about.contact" class="contact"
    >the operator of this shed:
    <a v-if="isAddress" :href="`mailto:${about.contact}`">{{ about.contact }}</a>
    <ExternalLink v-else :url="about.contact"
  /></span>
  <span v-else>one of this shed's site admins.</span>
</template>

<style scoped>
.contact {
  overflow-wrap: anywhere;
}
</style>
