<script setup lang="ts">
import { ref } from 'vue';
import { useRouter } from 'vue-router';
import { api, bodyOf } from '../../api/client';
import DialogButton from '../../components/DialogButton.vue';
import SelectField from '../../components/SelectField.vue';
import TextField from '../../components/TextField.vue';
import { myOwners } from '../../composables/shed';
import { bodyOfDraft, draftOf, isGit } from './source-draft';
import SourceFields from './SourceFields.vue';

const router = useRouter();
const [draft, owner, name] = [ref(draftOf()), ref(myOwners.value[0] ?? ''), ref('')];

async function add(): Promise<void> {
  const body = {
    ...bodyOfDraft(draft.value),
    owner: owner.value,
    name: (isGit(draft.value) && name.value.trim()) || undefined,
  };
  await router.push(`/sources/${(await bodyOf(api.POST('/sources', { body }))).id}`);
}
</script>

<template>
  <DialogButton class="primary" label="Add source" title="Add a source" :action="add">
    <p>It is visited at once. What it publishes is public, and stays.</p>
    <SourceFields v-model="draft" />
    <div class="fields">
      <SelectField v-model="owner" label="Owner" :options="myOwners" />
      <TextField
        v-if="isGit(draft)"
        v-model="name"
        label="Name"
        hint="Optional. In place of that in .shed.yml."
        autocapitalize="none"
      />
    </div>
  </DialogButton>
</template>
