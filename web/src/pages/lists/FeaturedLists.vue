<script setup lang="ts">
import { api, bodyOf } from '../../api/client';
import { useLoadOnce } from '../../composables/load';
import ListCards from './ListCards.vue';

// The home page works without them.
const featured = useLoadOnce(() => bodyOf(api.GET('/lists', { params: { query: { featured: 'true', limit: 12 } } })));
</script>

<template>
  <ListCards v-if="featured.data?.total" :lists="featured.data.items" label="Featured lists" />
</template>
