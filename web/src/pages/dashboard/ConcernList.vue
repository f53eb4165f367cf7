<script setup lang="ts">
import { api } from '../../api/client';
import type { Concern } from '../../api/types';
import PagedList from '../../components/PagedList.vue';
import { usePaging } from '../../composables/paging';
import { me } from '../../composables/shed';
import { ownerPath, viewPath } from '../../links';
import ConcernBadge from './ConcernBadge.vue';

const concerns = usePaging(
  () => ({}),
  (query) => api.GET('/me/concerns', { params: { query } }),
  10,
  'concerns',
);

/** Returns the page on which it can be seen to. */
function pathOf({ kind, installable, source, webhook, token }: Concern): string {
  if (installable) return viewPath(installable, kind.endsWith('-revisions') ? 'versions' : '');
  if (token)
    return token.group && token.user !== me.value?.name ? `${ownerPath(token.group)}/tokens` : '/account/tokens';
  return source === undefined ? `/webhooks/${webhook}` : `/sources/${source}`;
}
</script>

<template>
  <section class="stack tight" aria-labelledby="concerns">
    <h2 id="concerns">
      Needs attention <span v-if="concerns.list.data?.total" class="badge">{{ concerns.list.data.total }}</span>
    </h2>
    <PagedList v-slot="{ items }" :of="concerns" empty="Nothing needs your attention.">
      <ul class="frame bare divided">
        <li v-for="(concern, index) in items" :key="index">
          <p class="row">
            <ConcernBadge :concern /><RouterLink :to="pathOf(concern)">{{ concern.subject }}</RouterLink>
          </p>
          <p class="muted">{{ concern.message }}</p>
        </li>
      </ul>
    </PagedList>
  </section>
</template>
