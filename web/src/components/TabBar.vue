<script setup lang="ts">
import { RouterLink } from 'vue-router';

export interface Tab {
  /** The last segment of its path; empty for the first tab. */
  key: string;
  label: string;
  count?: number;
  hidden?: boolean;
}

defineProps<{ tabs: Tab[]; current: string; pathOf: (key: string) => string }>();
</script>

<template>
  <nav aria-label="Sections">
    <template v-for="{ key, label, count, hidden } in tabs" :key>
      <RouterLink v-if="!hidden" :to="pathOf(key)" :aria-current="key === current ? 'page' : 'false'">
        {{ label }} <span v-if="count !== undefined" class="badge">{{ count }}</span>
      </RouterLink>
    </template>
  </nav>
</template>

<style scoped>
nav {
  display: flex;
  flex-wrap: wrap;
  column-gap: clamp(1rem, 3vw, 1.6rem);
  border-bottom: 1px solid var(--line);
}
a {
  margin-bottom: -1px;
  padding: 0.55rem 0;
  border-bottom: 2px solid transparent;
  color: var(--muted);
  font-weight: 550;
}
a:hover {
  color: var(--text);
  text-decoration: none;
}
a[aria-current='page'] {
  border-color: var(--accent);
  color: var(--text);
}
.badge {
  padding-block: 0;
}
@media (width < 36rem) {
  nav {
    column-gap: 0.75rem;
    font-size: 0.875rem;
  }
  .badge {
    padding-inline: 0.4rem;
  }
}
</style>
