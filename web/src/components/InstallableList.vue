<script setup lang="ts">
import type { Installable } from '../api/types';
import { counted, TYPE_NAMES } from '../format';
import { viewPath } from '../links';
import DateText from './DateText.vue';
import TagLinks from './TagLinks.vue';

/** Where `pinned` has a version for an item, that is shown in place of its latest. */
defineProps<{ items: Installable[]; pinned?: (string | null)[] }>();
defineSlots<{ action?(props: { item: Installable }): unknown; note?(props: { index: number }): unknown }>();
</script>

<template>
  <ul class="frame bare divided" aria-label="Installables">
    <li v-for="(item, index) in items" :key="item.id">
      <div class="stack tight">
        <div class="row">
          <h2>
            <RouterLink :to="viewPath(item)"
              ><span class="owner">{{ item.owner }}/</span><wbr />{{ item.name }}</RouterLink
            >
          </h2>
          <span v-if="pinned?.[index]" class="muted small">Pinned to {{ pinned[index] }}</span>
          <span v-else-if="item.type !== 'external'" class="muted small">{{
            item.latest ?? (item.tip ? 'withdrawn' : 'nothing published')
          }}</span>
          <span v-if="item.type !== 'tool'" class="badge tone-info">{{ TYPE_NAMES[item.type] }}</span>
          <span v-if="item.review" class="badge tone-warn">{{
            item.review === 'pending' ? 'Under review' : 'Rejected'
          }}</span>
          <span v-if="item.deprecated" class="badge tone-warn">Deprecated</span>
          <span v-if="item.annotations.broken" class="badge tone-bad">Broken</span>
        </div>
        <p v-if="item.synopsis" class="synopsis">{{ item.synopsis }}</p>
        <slot name="note" :index />
        <div class="row muted small">
          <span>Updated <DateText :value="item.updatedAt" /></span>
          <span v-if="item.downloads">{{ counted(item.downloads, 'download') }}</span>
          <TagLinks :tags="item.tags" />
        </div>
      </div>
      <slot name="action" :item />
    </li>
  </ul>
</template>

<style scoped>
li {
  display: flex;
  align-items: start;
  gap: 1rem;
}
.stack.tight {
  flex: 1;
  gap: 0.3rem;
}
.row {
  align-items: baseline;
  row-gap: 0.25rem;
}
h2 {
  font-size: 1.02rem;
}
.owner {
  font-weight: 400;
}
.synopsis {
  display: -webkit-box;
  overflow: hidden;
  -webkit-box-orient: vertical;
  -webkit-line-clamp: 2;
}
</style>
