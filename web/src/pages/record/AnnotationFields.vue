<script setup lang="ts">
import { computed } from 'vue';
import CheckField from '../../components/CheckField.vue';
import FieldGroup from '../../components/FieldGroup.vue';
import LinesField from '../../components/LinesField.vue';
import TextField from '../../components/TextField.vue';
import { useTermLabels } from '../../composables/vocabularies';
import { VOCABULARY_NAMES } from '../../format';
import type { AnnotationDraft } from './draft';

defineProps<{ hasDocumentation: boolean }>();
const annotations = defineModel<AnnotationDraft>({ required: true });
const labels = useTermLabels();
// A term that was removed from its vocabulary can still be taken off, and put back.
const chosen = computed((earlier?: Record<keyof typeof VOCABULARY_NAMES, Set<string>>) => ({
  audiences: new Set([...(earlier?.audiences ?? []), ...annotations.value.audiences]),
  useCases: new Set([...(earlier?.useCases ?? []), ...annotations.value.useCases]),
}));
let lastReason = '';
const isBroken = computed({
  get: () => annotations.value.broken !== null,
  set(wanted) {
    lastReason = annotations.value.broken ?? lastReason;
    annotations.value.broken = wanted ? lastReason : null;
  },
});
</script>

<template>
  <section class="card stack" aria-label="Annotations">
    <div class="stack tight">
      <h2>Annotations</h2>
      <p class="muted small">For everyone who is signed in. Each edit is public, with your name.</p>
    </div>
    <CheckField v-model="isBroken">It is broken</CheckField>
    <TextField
      v-if="annotations.broken !== null"
      v-model="annotations.broken"
      name="annotations.broken"
      label="What goes wrong"
      :rows="2"
      required
    />
    <TextField v-model="annotations.notes" name="annotations.notes" label="Notes" :rows="4" />
    <div class="fields">
      <FieldGroup
        v-for="(label, name) in VOCABULARY_NAMES"
        :key="name"
        v-slot="{ aria }"
        :name="`annotations.${name}`"
        :label
      >
        <label v-for="term in new Set([...Object.keys(labels[name]), ...chosen[name]])" :key="term" class="check">
          <input v-model="annotations[name]" v-bind="aria" type="checkbox" :value="term" /><span>{{
            labels[name][term] ?? term
          }}</span>
        </label>
      </FieldGroup>
    </div>
    <div class="fields">
      <LinesField
        v-model="annotations.topics"
        name="annotations.topics"
        label="Topics"
        hint="EDAM or Wikidata ids, such as topic_0080."
      />
      <LinesField
        v-model="annotations.screenshotUrls"
        name="annotations.screenshotUrls"
        label="Screenshots"
        hint="Links."
      />
      <LinesField v-model="annotations.videoUrls" name="annotations.videoUrls" label="Videos" hint="Links." />
    </div>
    <TextField
      v-model="annotations.documentationUrl"
      name="annotations.documentationUrl"
      label="Documentation that you found"
      type="url"
      :hint="hasDocumentation ? 'The maintainers have named some, which is shown instead.' : undefined"
    />
    <fieldset>
      <legend>You</legend>
      <CheckField v-model="annotations.tester" name="annotations.tester">I can test new revisions</CheckField>
      <CheckField v-model="annotations.helper" name="annotations.helper">I can help others to use it</CheckField>
    </fieldset>
  </section>
</template>
