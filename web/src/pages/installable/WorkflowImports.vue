<script setup lang="ts">
/** Each workflow of a public revision, with the URL that Galaxy imports it from. */
import { api, at, bodyOf } from '../../api/client';
import type { Revision } from '../../api/types';
import CopyBox from '../../components/CopyBox.vue';
import WhenLoaded from '../../components/WhenLoaded.vue';
import { useLoad } from '../../composables/load';

const props = defineProps<{ revision: Revision }>();
const addresses = useLoad(
  () => ({ owner: props.revision.owner, name: props.revision.name, version: props.revision.version }),
  (path) => bodyOf(api.GET('/installables/{owner}/{name}/revisions/{version}/addresses', at(path))),
);
</script>

<template>
  <section class="stack tight">
    <h2>Import into Galaxy</h2>
    <p class="muted small">Under Workflows, choose Import, and give Galaxy the TRS URL.</p>
    <WhenLoaded v-slot="{ data }" :of="addresses">
      <div v-for="{ id, name, url } in data.workflows" :key="id" class="stack tight">
        <h3 class="wraps">{{ name }}</h3>
        <CopyBox :text="url" :label="`the TRS URL of ${name}`" />
      </div>
    </WhenLoaded>
  </section>
</template>
