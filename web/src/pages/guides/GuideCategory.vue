<script setup lang="ts">
import type { GuideCategory } from '../../api/types';
import RichText from '../../components/RichText.vue';
import { fullName } from '../../format';
import { viewPath } from '../../links';
import GuideDocument from './GuideDocument.vue';

defineProps<{ category: GuideCategory }>();
</script>

<template>
  <section class="stack tight">
    <h2>{{ category.title }}</h2>
    <RichText v-if="category.description" :text="category.description" format="markdown" :source="{ guide: '' }" />
    <div class="entries">
      <template v-for="({ document, installable }, index) in category.entries" :key="index">
        <GuideDocument v-if="document" :document />
        <article v-else-if="installable" class="card stack tight" lang="en">
          <h3>
            <RouterLink :to="viewPath(installable)">{{ installable.title ?? installable.name }}</RouterLink>
          </h3>
          <p>{{ installable.synopsis }}</p>
          <p class="row muted small">
            {{ fullName(installable) }} {{ installable.latest }}
            <span v-if="installable.deprecated" class="badge tone-warn">Deprecated</span>
            <span v-if="installable.annotations.broken" class="badge tone-bad">Broken</span>
          </p>
        </article>
      </template>
    </div>
  </section>
</template>

<style scoped>
.entries {
  display: grid;
  grid-template-columns: repeat(auto-fill, minmax(min(18rem, 100%), 1fr));
  gap: 1rem;
}
</style>
