<script setup lang="ts">
import { useTitle } from '../../composables/title';
import GroupList from './GroupList.vue';

useTitle(() => 'Groups');
</script>

<template>
  <h1>Groups</h1>
  <GroupList />
</template>
