<script setup lang="ts">
import type { List } from '../../api/types';
import OwnerLink from '../../components/OwnerLink.vue';
import { counted } from '../../format';

defineProps<{ lists: List[]; label: string }>();
</script>

<template>
  <ul class="bare cards" :aria-label="label">
    <li v-for="list in lists" :key="list.id" class="card stack tight">
      <h2>
        <RouterLink :to="`/lists/${list.id}`">{{ list.title || 'Untitled' }}</RouterLink>
      </h2>
      <p v-if="list.description" class="description">{{ list.description }}</p>
      <p class="row muted small">
        <span>{{ counted(list.size, 'item') }}, by <OwnerLink :name="list.owner" /></span>
        <span v-if="list.featured" class="badge tone-good">Featured</span>
        <span v-if="!list.published" class="badge tone-info">Private</span>
      </p>
    </li>
  </ul>
</template>

<style scoped>
.cards {
  display: grid;
  grid-template-columns: repeat(auto-fill, minmax(min(18rem, 100%), 1fr));
  gap: 1rem;
}
h2 {
  font-size: 1.02rem;
}
.description {
  display: -webkit-box;
  overflow: hidden;
  -webkit-box-orient: vertical;
  -webkit-line-clamp: 2;
}
</style>
