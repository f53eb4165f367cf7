<script setup lang="ts">
defineProps<{ value: string; withTime?: boolean }>();
</script>

<template>
  <time :datetime="value" :title="new Date(value).toString()">{{
    new Date(value).toLocaleString(undefined, { dateStyle: 'medium', timeStyle: withTime ? 'short' : undefined })
  }}</time>
</template>
