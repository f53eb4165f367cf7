<script setup lang="ts">
import { api, at, bodyOf } from '../../api/client';
import { useLoad } from '../../composables/load';
import { fullName } from '../../format';
import { useInstallable } from './context';
import RevisionLink from './RevisionLink.vue';

const { installable } = useInstallable();
const others = useLoad(
  () => installable.value,
  async (own) => (await bodyOf(api.GET('/installables/{owner}/{name}/shared-tool-ids', at(own)))).items,
);
</script>

<template>
  <section v-if="others.data?.length" class="stack tight">
    <h2>Same tool id, other owner</h2>
    <ul class="bare stack tight">
      <li v-for="other in others.data" :key="fullName(other)">
        <RevisionLink :to="other" /> <span class="muted">also has {{ other.toolIds.join(', ') }}</span>
      </li>
    </ul>
  </section>
</template>
