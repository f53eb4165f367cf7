<script setup lang="ts">
/** A public revision's entry in the transparency log. */
import { api, at, bodyOf } from '../../api/client';
import type { RevisionRef } from '../../api/types';
import CopyBox from '../../components/CopyBox.vue';
import WhenLoaded from '../../components/WhenLoaded.vue';
import { useLoad } from '../../composables/load';

const props = defineProps<{ revision: RevisionRef }>();
const entry = useLoad(
  () => ({ owner: props.revision.owner, name: props.revision.name, version: props.revision.version }),
  (name) => bodyOf(api.GET('/installables/{owner}/{name}/revisions/{version}/log-entry', at(name))),
);
</script>

<template>
  <section class="stack tight">
    <h2>Transparency log</h2>
    <WhenLoaded v-slot="{ data }" :of="entry">
      <details>
        <summary>Entry {{ data.index }}</summary>
        <div class="stack tight">
          <p class="muted">
            The shed has signed that this version has these hashes. The <code>shed</code> command checks that when it
            installs. This page does not.
          </p>
          <CopyBox :text="data.text" label="the entry" />
          <p>The log's key</p>
          <CopyBox :text="data.key" label="the log's key" />
        </div>
      </details>
    </WhenLoaded>
  </section>
</template>

<style scoped>
details > div {
  margin-top: 0.5rem;
}
details :deep(pre) {
  overflow-wrap: anywhere;
}
</style>
