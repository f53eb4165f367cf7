<script setup lang="ts">
import { ref } from 'vue';
import { api } from '../../api/client';
import type { Group } from '../../api/types';
import ActionForm from '../../components/ActionForm.vue';
import CheckField from '../../components/CheckField.vue';
import TextField from '../../components/TextField.vue';

const props = defineProps<{ group: Group; reload: () => Promise<void> }>();
const [description, website] = [ref(props.group.description), ref(props.group.website ?? '')];
const requireVersionBump = ref(props.group.requireVersionBump);

async function save(): Promise<void> {
  const body = {
    description: description.value,
    website: website.value.trim() || null,
    requireVersionBump: requireVersionBump.value,
  };
  await api.PATCH('/groups/{group}', { params: { path: { group: props.group.name } }, body });
  await props.reload();
}
</script>

<template>
  <ActionForm class="card readable" :action="save" submit="Save" done="Saved.">
    <TextField v-model="description" name="description" label="Description" :rows="4" />
    <TextField v-model="website" name="website" label="Website" type="url" />
    <CheckField v-model="requireVersionBump" name="requireVersionBump"
      >In all its installables, refuse uploads that change a tool but not its version</CheckField
    >
  </ActionForm>
</template>
