<script setup lang="ts">
/** One form for both layers. Only maintainers get the record's part. */
import { ref } from 'vue';
import { useRouter } from 'vue-router';
import { api, at } from '../../api/client';
import { ApiError } from '../../api/problems';
import type { Layers } from '../../api/types';
import ActionForm from '../../components/ActionForm.vue';
import CheckField from '../../components/CheckField.vue';
import TextField from '../../components/TextField.vue';
import { me } from '../../composables/shed';
import { useInstallable } from '../installable/context';
import AnnotationFields from './AnnotationFields.vue';
import { annotationChange, draftOfAnnotations, draftOfRecord, recordChange } from './draft';
import RecordFields from './RecordFields.vue';

const props = defineProps<{ layers: Layers }>();
const { installable, reload, tabPath } = useInstallable();
const router = useRouter();
const user = me.value?.name ?? '';
const record = ref(draftOfRecord(props.layers));
const annotations = ref(draftOfAnnotations(props.layers, user));
const comment = ref('');
/** The last edit at the time of a conflict. Anything later still would be a conflict again. */
const rival = ref<number>();
const replacesRival = ref(false);

async function save(): Promise<void> {
  const note = {
    comment: comment.value,
    basedOn: (replacesRival.value ? rival.value : props.layers.edit) ?? undefined,
  };
  const changes = [
    ['/installables/{owner}/{name}', recordChange(props.layers, record.value)],
    ['/installables/{owner}/{name}/annotations', annotationChange(props.layers, user, annotations.value)],
  ] as const;
  try {
    for (const [path, change] of changes) {
      if (Object.keys(change).length > 0)
        await api.PATCH(path, { ...at(installable.value), body: { ...change, ...note } });
    }
  } catch (error) {
    if (error instanceof ApiError && error.code === 'edit-conflict') {
      rival.value =
        (await api.GET('/installables/{owner}/{name}/record', at(installable.value))).data?.edit ?? undefined;
      replacesRival.value = false;
    }
    throw error;
  }
  await reload();
  await router.push(tabPath(''));
}
</script>

<template>
  <ActionForm class="readable" :action="save" submit="Save" done="Saved.">
    <RecordFields v-if="installable.role" v-model="record" :from-archive="layers.fromArchive" />
    <p v-else-if="installable.readOnly" class="muted">Its record is edited where it comes from.</p>
    <p v-else class="muted">Only its maintainers can change its title, description and links.</p>
    <AnnotationFields
      v-model="annotations"
      :has-documentation="!!(record.documentationUrl || layers.fromArchive.documentationUrl)"
    />
    <TextField v-model="comment" label="Why" hint="Optional. It is shown in the history." maxlength="1000" />
    <CheckField v-if="rival" v-model="replacesRival">
      Replace what others changed meanwhile.
      <RouterLink :to="tabPath('history')" target="_blank">See it in a new tab</RouterLink>
    </CheckField>
    <template #buttons><RouterLink class="button" :to="tabPath('')">Cancel</RouterLink></template>
  </ActionForm>
</template>
