<script setup lang="ts">
import { api } from '../../api/client';
import InstallableList from '../../components/InstallableList.vue';
import PagedList from '../../components/PagedList.vue';
import { usePaging } from '../../composables/paging';

const favourites = usePaging(
  () => ({}),
  (query) => api.GET('/me/favourites', { params: { query } }),
);
</script>

<template>
  <PagedList
    v-slot="{ items }"
    :of="favourites"
    empty="Press Favourite on a tool's page to keep it here. Only you see these."
  >
    <InstallableList :items />
  </PagedList>
</template>
