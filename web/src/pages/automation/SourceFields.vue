<script setup lang="ts">
import { computed } from 'vue';
import CheckField from '../../components/CheckField.vue';
import SelectField from '../../components/SelectField.vue';
import TextField from '../../components/TextField.vue';
import { isGit, type SourceDraft } from './source-draft';

const draft = defineModel<SourceDraft>({ required: true });
const intervals = computed(() => {
  const usual = new Map([
    ['60', 'Every hour'],
    ['1440', 'Every day'],
    ['', 'Only on request or on a push'],
  ]);
  return usual.has(draft.value.every) ? usual : usual.set(draft.value.every, `Every ${draft.value.every} minutes`);
});
</script>

<template>
  <TextField
    v-model="draft.url"
    label="URL"
    hint="git+https://HOST/REPOSITORY@main: for every tag on main, or the address of an apps.yaml or a toolinfo.json."
    required
    autocapitalize="none"
  />
  <div v-if="isGit(draft)" class="fields">
    <TextField v-model="draft.subdirectory" label="Subdirectory" hint="Optional." autocapitalize="none" />
    <TextField v-model="draft.version" label="Version" hint="Optional. In place of the tag." autocapitalize="none" />
  </div>
  <CheckField v-if="isGit(draft)" v-model="draft.skipUnchanged">Skip packages that a tag left unchanged</CheckField>
  <SelectField v-model="draft.every" label="Visit" :options="intervals" />
</template>
