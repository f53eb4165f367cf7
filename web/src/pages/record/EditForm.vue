<script setup lang="ts">
/** One form for both layers. Only maintainers get the record's part. */
import { api, at, bodyOf } from '../../api/client';
import type { Layers, RecordSource } from '../../api/types';
import ExternalLink from '../../components/ExternalLink.vue';
import { useOnward } from '../../composables/onward';
import { me } from '../../composables/shed';
import { useEditing } from '../editing/editing';
import EditingForm from '../editing/EditingForm.vue';
import { useInstallable } from '../installable/context';
import AnnotationFields from './AnnotationFields.vue';
import { annotationChange, draftOfAnnotations, draftOfRecord, recordChange } from './draft';
import RecordFields from './RecordFields.vue';

const RECORD = '/installables/{owner}/{name}/record';

const props = defineProps<{ layers: Layers; sources: RecordSource[] }>();
const { installable, reload, tabPath } = useInstallable();
const onward = useOnward();
const editing = useEditing({
  key: `/installables/${installable.value.id}`,
  state: props.layers,
  load: () => bodyOf(api.GET(RECORD, at(installable.value))),
  fieldsOf: (layers) => ({
    record: installable.value.role ? draftOfRecord(layers) : undefined,
    annotations: draftOfAnnotations(layers, me.value?.name ?? ''),
  }),
  send({ record, annotations }, note, layers) {
    const body = {
      record: record && recordChange(record, layers),
      annotations: annotations && annotationChange(annotations),
      ...note,
    };
    return bodyOf(api.PATCH(RECORD, { ...at(installable.value), body }));
  },
  leave: () => reload().then(() => onward.push(tabPath(''))),
});
</script>

<template>
  <EditingForm :editing :path="tabPath('')" :history-path="tabPath('history')">
    <RecordFields
      v-if="editing.fields.record"
      v-model="editing.fields.record"
      :from-archive="layers.fromArchive"
      :sources
    />
    <p v-else-if="installable.readOnly" class="muted">
      Its title, description, links and the rest of its record follow
      <ExternalLink :url="installable.importedFrom ?? ''" />, and can be changed only there. That never overwrites the
      annotations.
    </p>
    <p v-else class="muted">Only its maintainers can change its title, description and links.</p>
    <AnnotationFields
      v-model="editing.fields.annotations"
      :has-documentation="
        !!((editing.fields.record ?? layers.record).documentationUrl || layers.fromArchive.documentationUrl)
      "
    />
  </EditingForm>
</template>
