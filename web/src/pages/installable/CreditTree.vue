<script setup lang="ts">
import { computed } from 'vue';
import type { Credit } from '../../api/types';
import ExternalLink from '../../components/ExternalLink.vue';
import { doiUrl } from '../../links';
import RevisionLink from './RevisionLink.vue';

const props = defineProps<{ credit: Credit; relation?: string }>();
const required = computed(() =>
  props.credit.requirements.map(({ name, version }) => (version === null ? name : `${name} ${version}`)),
);
const pinned = computed(() => [
  ...props.credit.members.map((credit) => ({ credit, relation: 'Includes' })),
  ...props.credit.dependencies.map((credit) => ({ credit, relation: 'Depends on' })),
]);
</script>

<template>
  <div class="credit">
    <p>{{ relation }} <RevisionLink :to="credit" /> <span v-if="credit.repeated" class="muted">(see above)</span></p>
    <ul v-if="credit.authors.length + credit.references.length + required.length + pinned.length">
      <li v-if="credit.authors.length">
        By
        <template v-for="({ name, orcid, url }, index) in credit.authors" :key="index"
          >{{ index ? ', ' : '' }}<ExternalLink :url="orcid ?? url ?? null">{{ name }}</ExternalLink></template
        >
      </li>
      <li v-for="({ title, date, doi, url }, index) in credit.references" :key="index">
        Cites <ExternalLink :url="doi ? doiUrl(doi) : (url ?? null)">{{ title ?? `doi:${doi}` }}</ExternalLink>
        {{ date ? `(${date.slice(0, 4)})` : '' }}
      </li>
      <li v-if="required.length">Requires {{ required.join(', ') }}</li>
      <li v-for="(each, index) in pinned" :key="index"><CreditTree v-bind="each" /></li>
    </ul>
  </div>
</template>

<style scoped>
.credit {
  overflow-wrap: anywhere;
}
ul {
  margin: 0.15rem 0 0.4rem 0.2rem;
  padding-left: 0.9rem;
  border-left: 2px solid var(--line);
  list-style: none;
}
</style>
