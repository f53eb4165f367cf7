<script setup lang="ts">
import type { ApiError } from '../api/problems';
import CodeSpans from './CodeSpans.vue';
import FindingList from './FindingList.vue';

defineProps<{ error: ApiError | undefined }>();
</script>

<template>
  <div v-if="error" class="notice tone-bad stack tight" role="alert">
    <strong class="keep-lines">{{ error.message }}</strong>
    <FindingList :findings="error.findings.filter(({ message }) => !error?.message.includes(message))" />
    <p v-if="error.advice"><CodeSpans :text="error.advice" /></p>
    <slot />
  </div>
</template>
