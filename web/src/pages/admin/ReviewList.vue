<script setup lang="ts">
import { api } from '../../api/client';
import InstallableList from '../../components/InstallableList.vue';
import PagedList from '../../components/PagedList.vue';
import { usePaging } from '../../composables/paging';

const waiting = usePaging(
  () => ({}),
  (query) => api.GET('/reviews', { params: { query } }),
);
</script>

<template>
  <p class="muted">Until a site admin approves one of these on its page, only its maintainers see it.</p>
  <PagedList v-slot="{ items }" :of="waiting" empty="Nothing is under review.">
    <InstallableList :items>
      <template #note="{ index }">
        <p class="small">Held for approval: {{ items[index]?.held.join(', ') || 'no revision' }}</p>
      </template>
    </InstallableList>
  </PagedList>
</template>
