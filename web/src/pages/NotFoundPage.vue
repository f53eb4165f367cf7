<script setup lang="ts">
import { useTitle } from '../composables/title';

useTitle(() => 'Not found');
</script>

<template>
  <h1>There is no such page</h1>
  <p>Check the address, or <RouterLink to="/">search the shed</RouterLink>.</p>
</template>
