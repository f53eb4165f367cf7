<script setup lang="ts">
import type { Layers } from '../../api/types';
import LinesField from '../../components/LinesField.vue';
import SelectField from '../../components/SelectField.vue';
import TextField from '../../components/TextField.vue';
import { STATE_NAMES } from '../../format';
import TagsField from '../installable/TagsField.vue';
import type { RecordDraft } from './draft';

defineProps<{ fromArchive: Layers['fromArchive'] }>();
const record = defineModel<RecordDraft>({ required: true });
const STATES: Record<string, string> = { '': 'Not stated', ...STATE_NAMES };

function fallback(values: string[] | undefined): string | undefined {
  return values && `If empty: ${values.join(', ')}.`;
}
</script>

<template>
  <section class="card stack" aria-label="Record">
    <div class="stack tight">
      <h2>Record</h2>
      <p class="muted small">For maintainers. Grey text comes from the archive, and shows while a field is empty.</p>
    </div>
    <div class="fields">
      <TextField v-model="record.title" label="Title" :placeholder="fromArchive.title" />
      <TextField v-model="record.subtitle" label="Subtitle" :placeholder="fromArchive.subtitle" />
    </div>
    <TextField v-model="record.synopsis" label="Synopsis" />
    <TextField v-model="record.description" label="Description" :rows="5" />
    <TagsField v-model="record.tags" />
    <div class="fields">
      <LinesField
        v-model="record.authors"
        label="Authors"
        :hint="fallback(fromArchive.authors?.map(({ name }) => name))"
      />
      <LinesField v-model="record.technologies" label="Technologies" :hint="fallback(fromArchive.technologies)" />
      <LinesField v-model="record.languages" label="Languages" hint="Codes such as en." />
    </div>
    <div class="fields">
      <SelectField v-model="record.state" label="State" :options="STATES" />
      <TextField v-model="record.license" label="Licence" hint="Best an SPDX expression, such as MIT." />
      <TextField v-model="record.sponsor" label="Sponsor" />
      <TextField
        v-model="record.icon"
        label="Icon"
        hint="The path of an image in the archive."
        :placeholder="fromArchive.icon"
      />
      <TextField v-model="record.homepage" label="Homepage" type="url" />
      <TextField v-model="record.sourceUrl" label="Source code" type="url" />
      <TextField
        v-model="record.documentationUrl"
        label="Documentation"
        type="url"
        :placeholder="fromArchive.documentationUrl"
      />
      <TextField
        v-model="record.bugTrackerUrl"
        label="Bug tracker"
        type="url"
        :placeholder="fromArchive.bugTrackerUrl"
      />
      <TextField v-model="record.feedbackUrl" label="Feedback" type="url" />
    </div>
  </section>
</template>
