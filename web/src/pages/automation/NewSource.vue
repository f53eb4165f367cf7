<script setup lang="ts">
import { ref } from 'vue';
import { api, bodyOf } from '../../api/client';
import DialogButton from '../../components/DialogButton.vue';
import SelectField from '../../components/SelectField.vue';
import { useOnward } from '../../composables/onward';
import { myOwners } from '../../composables/shed';
import { bodyOfDraft, draftOf } from './source-draft';
import SourceFields from './SourceFields.vue';

const onward = useOnward();
const [draft, owner] = [ref(draftOf()), ref(myOwners.value[0] ?? '')];

async function add(): Promise<void> {
  const body = { ...(await bodyOfDraft(draft.value)), owner: owner.value };
  await onward.push(`/sources/${(await bodyOf(api.POST('/sources', { body }))).id}`);
}
</script>

<template>
  <DialogButton class="primary" label="Add source" title="Add a source" :action="add">
    <p>You will first see what it would publish. It publishes nothing until you start it.</p>
    <SourceFields v-model="draft" is-new>
      <SelectField v-model="owner" name="owner" label="Owner" :options="myOwners"
    /></SourceFields>
  </DialogButton>
</template>
