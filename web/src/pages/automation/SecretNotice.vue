<script setup lang="ts">
import CopyBox from '../../components/CopyBox.vue';

defineProps<{ secret: string }>();
</script>

<template>
  <div class="notice tone-good stack tight">
    <strong>Copy the secret now. It is not shown again.</strong>
    <CopyBox :text="secret" label="the secret" />
  </div>
</template>
