<script setup lang="ts">
import { computed, ref, shallowRef } from 'vue';
import { api, bodyOf } from '../../api/client';
import { saveBytes } from '../../api/transfers';
import type { Environments, RevisionRef } from '../../api/types';
import ActionButton from '../../components/ActionButton.vue';
import CopyBox from '../../components/CopyBox.vue';
import FindingList from '../../components/FindingList.vue';
import SelectField from '../../components/SelectField.vue';

const props = defineProps<{ revision: RevisionRef }>();
const plan = shallowRef<Environments>();
const chosen = ref('');
const file = computed(() => plan.value?.files.find(({ name }) => name === chosen.value));

/** Only on request, because each one is counted. */
async function load(): Promise<void> {
  const { owner, name, version } = props.revision;
  plan.value = await bodyOf(api.POST('/environments', { body: { revisions: [{ owner, name, version }] } }));
  chosen.value = plan.value.files[0]?.name ?? '';
}
</script>

<template>
  <section class="stack tight">
    <h2>Environment</h2>
    <p class="muted">The software that its tools require, for conda, Docker or Apptainer.</p>
    <template v-if="plan && file">
      <p v-if="plan.environments.length > 1">
        Their requirements conflict, so they are split into {{ plan.environments.length }} environments.
      </p>
      <FindingList class="wraps" :findings="plan.warnings" />
      <SelectField v-model="chosen" label="File" :options="plan.files.map(({ name }) => name)" />
      <CopyBox :text="file.content" :label="file.name" />
      <p>
        <button class="small" @click="saveBytes(file.content, file.name)">Download {{ file.name }}</button>
      </p>
    </template>
    <p v-else><ActionButton class="small" :action="load">Show the files</ActionButton></p>
  </section>
</template>
