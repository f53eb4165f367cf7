<script setup lang="ts">
import { api, bodyOf } from '../../api/client';
import { ApiError } from '../../api/problems';
import FeedLink from '../../components/FeedLink.vue';
import WhenLoaded from '../../components/WhenLoaded.vue';
import { useLoad } from '../../composables/load';
import { useQuery } from '../../composables/query';
import { useTitle } from '../../composables/title';
import { counted } from '../../format';
import InstallableSearch from './InstallableSearch.vue';

const name = useQuery('name');
const tag = useLoad(
  () => name.value,
  async (q) => {
    const { items } = await bodyOf(api.GET('/tags', { params: { query: { q, limit: 1000 } } }));
    const found = items.find((candidate) => candidate.name.toLowerCase() === q.toLowerCase());
    if (!found) throw new ApiError('not-found', `There is no tag "${q}".`);
    return found;
  },
);
useTitle(() => name.value);
</script>

<template>
  <WhenLoaded v-slot="{ data }" :of="tag">
    <div class="stack tight">
      <h1>{{ data.name }}</h1>
      <p class="muted">
        {{ counted(data.installables, 'installable') }} with this tag. {{ data.description }}
        <FeedLink :of="{ tag: data.name }" />
      </p>
    </div>
    <InstallableSearch :filter="{ tag: data.name }" empty="Nothing has this tag yet." />
  </WhenLoaded>
</template>
