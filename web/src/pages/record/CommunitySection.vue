<script setup lang="ts">
import { computed } from 'vue';
import ExternalLink from '../../components/ExternalLink.vue';
import OwnerLink from '../../components/OwnerLink.vue';
import { useTermLabels } from '../../composables/vocabularies';
import { VOCABULARY_FILTERS, VOCABULARY_NAMES } from '../../format';
import { topicUrl } from '../../links';
import { useInstallable } from '../installable/context';

const { installable } = useInstallable();
const labels = useTermLabels();
const said = computed(() => installable.value.annotations);

function filled(groups: Record<string, string[]>): [string, string[]][] {
  return Object.entries(groups).filter(([, items]) => items.length > 0);
}
</script>

<template>
  <section class="card stack tight" aria-label="From the community">
    <h2>From the community</h2>
    <p v-if="said.notes" class="keep-lines">{{ said.notes }}</p>
    <dl class="facts">
      <template v-for="(label, name) in VOCABULARY_NAMES" :key="name">
        <template v-if="said[name].length">
          <dt>{{ label }}</dt>
          <dd class="row">
            <RouterLink
              v-for="term in said[name]"
              :key="term"
              class="badge"
              :to="{ path: '/', query: { [VOCABULARY_FILTERS[name]]: term } }"
            >
              {{ labels[name][term] ?? term }}
            </RouterLink>
          </dd>
        </template>
      </template>
      <template v-if="said.topics.length">
        <dt>Topics</dt>
        <dd class="row">
          <ExternalLink v-for="topic in said.topics" :key="topic" :url="topicUrl(topic)">{{ topic }}</ExternalLink>
        </dd>
      </template>
      <template
        v-for="[label, urls] in filled({ Screenshots: said.screenshotUrls, Videos: said.videoUrls })"
        :key="label"
      >
        <dt>{{ label }}</dt>
        <dd class="row"><ExternalLink v-for="url in urls" :key="url" :url /></dd>
      </template>
      <template v-for="[label, names] in filled({ Testers: said.testers, Helpers: said.helpers })" :key="label">
        <dt>{{ label }}</dt>
        <dd class="row"><OwnerLink v-for="name in names" :key="name" :name /></dd>
      </template>
    </dl>
  </section>
</template>
