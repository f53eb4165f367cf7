<script setup lang="ts">
import { reactive } from 'vue';
import { api, bodyOf } from '../../api/client';
import ActionButton from '../../components/ActionButton.vue';
import ActionForm from '../../components/ActionForm.vue';
import DataTable from '../../components/DataTable.vue';
import SelectField from '../../components/SelectField.vue';
import TextField from '../../components/TextField.vue';
import WhenLoaded from '../../components/WhenLoaded.vue';
import { useLoadOnce } from '../../composables/load';
import { VOCABULARY_NAMES } from '../../format';

const all = useLoadOnce(() => bodyOf(api.GET('/vocabularies')));
const draft = reactive({
  vocabulary: 'audiences',
  term: '',
  label: '',
  description: '',
});

async function save(): Promise<void> {
  const { vocabulary, term, ...body } = draft;
  await api.PUT('/vocabularies/{vocabulary}/{term}', { params: { path: { vocabulary, term: term.trim() } }, body });
  Object.assign(draft, { term: '', label: '', description: '' });
  await all.reload();
}

async function remove(vocabulary: string, term: string): Promise<void> {
  await api.DELETE('/vocabularies/{vocabulary}/{term}', { params: { path: { vocabulary, term } } });
  await all.reload();
}
</script>

<template>
  <ActionForm class="card" :action="save" submit="Save term" done="Saved.">
    <p class="muted">Annotations choose from these. A term that you remove stays on those that have it.</p>
    <div class="fields">
      <SelectField v-model="draft.vocabulary" label="Vocabulary" :options="VOCABULARY_NAMES" />
      <TextField v-model="draft.term" label="Term" hint="Letters, digits and -." required autocapitalize="none" />
      <TextField v-model="draft.label" label="Label" required />
      <TextField v-model="draft.description" label="Description" />
    </div>
  </ActionForm>
  <WhenLoaded v-slot="{ data }" :of="all">
    <section v-for="(heading, vocabulary) in VOCABULARY_NAMES" :key="vocabulary" class="stack tight">
      <h2>{{ heading }}</h2>
      <DataTable :label="heading" :columns="['Label', 'Term', 'Description', '']">
        <tr v-for="term in data[vocabulary]" :key="term.term">
          <td class="wraps">{{ term.label }}</td>
          <td>
            <code>{{ term.term }}</code>
          </td>
          <td class="wraps">{{ term.description }}</td>
          <td class="end">
            <button class="small" @click="Object.assign(draft, term, { vocabulary })">Change</button>
            <ActionButton class="small danger" :action="() => remove(vocabulary, term.term)" done="Removed."
              >Remove</ActionButton
            >
          </td>
        </tr>
      </DataTable>
    </section>
  </WhenLoaded>
</template>
