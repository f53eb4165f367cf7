<script setup lang="ts">
import { reactive } from 'vue';
import { api, at } from '../../api/client';
import ActionForm from '../../components/ActionForm.vue';
import CheckField from '../../components/CheckField.vue';
import TextField from '../../components/TextField.vue';
import { useInstallable } from './context';
import TagsField from './TagsField.vue';

const { installable, reload } = useInstallable();
const { synopsis, description, tags, requireVersionBump, homepage, sourceUrl, license } = installable.value;
const fields = reactive({ synopsis, description, tags, requireVersionBump });
const optional = reactive({ homepage: homepage ?? '', sourceUrl: sourceUrl ?? '', license: license ?? '' });

async function save(): Promise<void> {
  const given = Object.fromEntries(Object.entries(optional).map(([name, value]) => [name, value.trim() || null]));
  await api.PATCH('/installables/{owner}/{name}', { ...at(installable.value), body: { ...fields, ...given } });
  await reload();
}
</script>

<template>
  <ActionForm class="card" :action="save" submit="Save" done="Saved.">
    <h2>Details</h2>
    <TextField v-model="fields.synopsis" label="Synopsis" />
    <TextField v-model="fields.description" label="Description" :rows="5" />
    <div class="fields">
      <TextField v-model="optional.homepage" label="Homepage" type="url" />
      <TextField v-model="optional.sourceUrl" label="Source code" type="url" />
    </div>
    <TextField v-model="optional.license" label="Licence" hint="Best an SPDX expression, such as MIT." />
    <TagsField v-model="fields.tags" />
    <CheckField v-model="fields.requireVersionBump">Refuse uploads that change a tool but not its version</CheckField>
  </ActionForm>
</template>
