<script setup lang="ts">
import { computed } from 'vue';
import CheckField from '../../components/CheckField.vue';
import SelectField from '../../components/SelectField.vue';
import TextField from '../../components/TextField.vue';
import { useLoad } from '../../composables/load';
import { guessAddress, KIND_NAMES, type SourceDraft } from './source-draft';

defineProps<{ isNew?: boolean }>();
const draft = defineModel<SourceDraft>({ required: true });
const guess = useLoad(
  () => ({ url: draft.value.url.trim(), kind: draft.value.kind }),
  async ({ url, kind }) => {
    if (!url) return null;
    const byUrl = await guessAddress(url, '');
    return { byUrl: byUrl.kind, ...(kind && kind !== byUrl.kind ? await guessAddress(url, kind) : byUrl) };
  },
  { keep: true },
);
const kinds = computed(() => ({
  '': guess.data ? `From the URL: ${KIND_NAMES[guess.data.byUrl]}` : 'From the URL',
  ...KIND_NAMES,
}));
const kindHint = computed(() => {
  if (guess.data?.byUrl === 'git' && guess.data.kind !== 'git') return "The URL looks like a git repository's.";
  return guess.data && guess.data.url !== draft.value.url.trim() ? `The shed will visit ${guess.data.url}` : undefined;
});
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
    name="url"
    label="URL"
    hint="The address of a repository, an apps.yaml or a toolinfo.json. Or a release line, such as git+https://HOST/REPOSITORY@main: for every tag on main."
    required
    autocapitalize="none"
  />
  <SelectField v-model="draft.kind" name="kind" label="Kind" :hint="kindHint" :options="kinds" />
  <template v-if="(draft.kind || guess.data?.kind) === 'git'">
    <div class="fields">
      <TextField
        v-model="draft.subdirectory"
        name="subdirectory"
        label="Subdirectory"
        hint="Optional."
        autocapitalize="none"
      />
      <TextField
        v-model="draft.version"
        name="version"
        label="Version"
        hint="Optional. In place of the tag."
        autocapitalize="none"
      />
    </div>
    <TextField
      v-if="isNew"
      v-model="draft.name"
      name="name"
      label="Name"
      hint="Optional. In place of that in .shed.yml."
      autocapitalize="none"
    />
    <CheckField v-model="draft.skipUnchanged" name="skipUnchanged">Skip packages that a tag left unchanged</CheckField>
    <CheckField v-model="draft.deriveVersion" name="deriveVersion"
      >Follow a branch, with versions from its files</CheckField
    >
  </template>
  <div class="fields">
    <SelectField v-model="draft.every" name="everyMinutes" label="Visit" :options="intervals" />
    <slot />
  </div>
</template>
