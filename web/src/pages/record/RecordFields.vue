<script setup lang="ts">
import type { Layers, RecordSource } from '../../api/types';
import ExternalLink from '../../components/ExternalLink.vue';
import LinesField from '../../components/LinesField.vue';
import SelectField from '../../components/SelectField.vue';
import TextField from '../../components/TextField.vue';
import { STATE_NAMES } from '../../format';
import { fieldLabel } from '../history/words';
import TagsField from '../installable/TagsField.vue';
import type { RecordDraft } from './draft';

const props = defineProps<{ fromArchive: Layers['fromArchive']; sources: RecordSource[] }>();
const record = defineModel<RecordDraft>({ required: true });
const STATES: Record<string, string> = { '': 'Not stated', ...STATE_NAMES };

/** Returns a field's name in the request, its label, and its hint, which warns if a source sets the field. */
function about(field: keyof RecordDraft, hint?: string): { name: string; label: string; hint?: string } {
  const name = `record.${field}`;
  const warning = props.sources.some(({ fields }) => fields.includes(field)) && 'Its source overwrites this.';
  return { name, label: fieldLabel(name), hint: [warning, hint].filter(Boolean).join(' ') || undefined };
}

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
    <p v-for="({ kind, url, fields }, index) in sources" :key="index" class="notice tone-warn">
      <strong>It follows a source.</strong>
      Each new release from <ExternalLink :url /> overwrites these fields, where it gives them a value:
      {{ fields.map((field) => fieldLabel(`record.${field}`)).join(', ') }}. To keep a change, make it in the release’s
      files, or in {{ kind === 'aiidalab' ? 'the list of apps' : 'the source’s overrides' }}.
    </p>
    <p v-if="sources.length === 0" class="muted small">
      A publish from a folder with a <code>.shed.yml</code> overwrites the synopsis, description, tags, licence,
      homepage and source code, where that file gives them.
    </p>
    <div class="fields">
      <TextField v-model="record.title" v-bind="about('title')" :placeholder="fromArchive.title" />
      <TextField v-model="record.subtitle" v-bind="about('subtitle')" :placeholder="fromArchive.subtitle" />
    </div>
    <TextField v-model="record.synopsis" v-bind="about('synopsis')" />
    <TextField v-model="record.description" v-bind="about('description')" :rows="5" />
    <TagsField v-model="record.tags" v-bind="about('tags')" />
    <div class="fields">
      <LinesField
        v-model="record.authors"
        v-bind="about('authors', fallback(fromArchive.authors?.map(({ name }) => name)))"
      />
      <LinesField v-model="record.technologies" v-bind="about('technologies', fallback(fromArchive.technologies))" />
      <LinesField v-model="record.languages" v-bind="about('languages', 'Codes such as en.')" />
    </div>
    <div class="fields">
      <SelectField v-model="record.state" v-bind="about('state')" :options="STATES" />
      <TextField v-model="record.license" v-bind="about('license', 'Best an SPDX expression, such as MIT.')" />
      <TextField v-model="record.sponsor" v-bind="about('sponsor')" />
      <TextField
        v-model="record.icon"
        v-bind="about('icon', 'The path of an image in the archive.')"
        :placeholder="fromArchive.icon"
      />
      <TextField v-model="record.homepage" v-bind="about('homepage')" type="url" />
      <TextField v-model="record.sourceUrl" v-bind="about('sourceUrl')" type="url" />
      <TextField
        v-model="record.documentationUrl"
        v-bind="about('documentationUrl')"
        type="url"
        :placeholder="fromArchive.documentationUrl"
      />
      <TextField
        v-model="record.bugTrackerUrl"
        v-bind="about('bugTrackerUrl')"
        type="url"
        :placeholder="fromArchive.bugTrackerUrl"
      />
      <TextField v-model="record.feedbackUrl" v-bind="about('feedbackUrl')" type="url" />
    </div>
  </section>
</template>
