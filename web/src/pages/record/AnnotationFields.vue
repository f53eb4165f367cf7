<script setup lang="ts">
import CheckField from '../../components/CheckField.vue';
import LinesField from '../../components/LinesField.vue';
import TextField from '../../components/TextField.vue';
import { useTermLabels } from '../../composables/vocabularies';
import { VOCABULARY_NAMES } from '../../format';
import type { AnnotationDraft } from './draft';

defineProps<{ hasDocumentation: boolean }>();
const annotations = defineModel<AnnotationDraft>({ required: true });
const labels = useTermLabels();
// A term that was removed from its vocabulary can still be taken off.
const chosen = { audiences: [...annotations.value.audiences], useCases: [...annotations.value.useCases] };
</script>

<template>
  <section class="card stack" aria-label="Annotations">
    <div class="stack tight">
      <h2>Annotations</h2>
      <p class="muted small">For everyone who is signed in. Each edit is public, with your name.</p>
    </div>
    <CheckField v-model="annotations.isBroken">It is broken</CheckField>
    <TextField v-if="annotations.isBroken" v-model="annotations.broken" label="What goes wrong" :rows="2" required />
    <TextField v-model="annotations.notes" label="Notes" :rows="4" />
    <div class="fields">
      <fieldset v-for="(legend, name) in VOCABULARY_NAMES" :key="name">
        <legend>{{ legend }}</legend>
        <label v-for="term in new Set([...Object.keys(labels[name]), ...chosen[name]])" :key="term" class="check">
          <input v-model="annotations[name]" type="checkbox" :value="term" /><span>{{
            labels[name][term] ?? term
          }}</span>
        </label>
      </fieldset>
    </div>
    <div class="fields">
      <LinesField v-model="annotations.topics" label="Topics" hint="EDAM or Wikidata ids, such as topic_0080." />
      <LinesField v-model="annotations.screenshotUrls" label="Screenshots" hint="Links." />
      <LinesField v-model="annotations.videoUrls" label="Videos" hint="Links." />
    </div>
    <TextField
      v-model="annotations.documentationUrl"
      label="Documentation that you found"
      type="url"
      :hint="hasDocumentation ? 'The maintainers have named some, which is shown instead.' : undefined"
    />
    <fieldset>
      <legend>You</legend>
      <CheckField v-model="annotations.tester">I can test new revisions</CheckField>
      <CheckField v-model="annotations.helper">I can help others to use it</CheckField>
    </fieldset>
  </section>
</template>
