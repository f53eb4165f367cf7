<script setup lang="ts">
/** What stands under a control: its faults and its hint. */
import type { Field } from '../composables/fields';
import CodeSpans from './CodeSpans.vue';

defineProps<{ field: Field }>();
</script>

<template>
  <div v-if="field.faults.length > 0" :id="`${field.id}-faults`" class="faults small" role="alert">
    <p v-for="text in field.faults" :key="text"><CodeSpans :text="`${text} `" /></p>
  </div>
  <p v-if="field.hint" :id="`${field.id}-hint`" class="muted small">{{ field.hint }}</p>
</template>

<style scoped>
.faults {
  color: var(--bad);
  font-weight: 550;
  overflow-wrap: anywhere;
}
</style>
