<script setup lang="ts">
import { reactive, ref } from 'vue';
import { api, bodyOf } from '../../api/client';
import type { Vocabularies } from '../../api/types';
import ActionForm from '../../components/ActionForm.vue';
import DataTable from '../../components/DataTable.vue';
import DialogButton from '../../components/DialogButton.vue';
import ModalDialog from '../../components/ModalDialog.vue';
import SelectField from '../../components/SelectField.vue';
import TextField from '../../components/TextField.vue';
import WhenLoaded from '../../components/WhenLoaded.vue';
import { useLoadOnce } from '../../composables/load';
import { announce } from '../../composables/toast';
import { VOCABULARY_NAMES } from '../../format';
import TermUses from './TermUses.vue';

type Wording = Vocabularies['audiences'][number];
type Term = Wording & { vocabulary: keyof Vocabularies };

const TERM = '/vocabularies/{vocabulary}/{term}';
const NO_WORDING = { term: '', label: '', description: '' };

const all = useLoadOnce(() => bodyOf(api.GET('/vocabularies')));
const draft = reactive<Term>({ vocabulary: 'audiences', ...NO_WORDING });
/** The term whose new wording waits for a confirmation. */
const change = ref<{ old: Wording; next: Term }>();

async function put({ vocabulary, term, ...wording }: Term, replace: boolean): Promise<void> {
  await api.PUT(TERM, { params: { path: { vocabulary, term } }, body: { ...wording, replace } });
  if (term === draft.term.trim().toLowerCase()) Object.assign(draft, NO_WORDING);
  await all.reload();
}

async function add(): Promise<void> {
  const next = { ...draft, term: draft.term.trim().toLowerCase() };
  await all.reload();
  const old = all.data?.[next.vocabulary].find(({ term }) => term === next.term);
  if (old) change.value = { old, next: { ...next, description: next.description || old.description } };
  else await put(next, false).then(() => announce('Added.'));
}

async function reword(old: Wording, next: Term): Promise<void> {
  const differs = next.label.trim() !== old.label || next.description.trim() !== old.description;
  if (differs) await put(next, true);
  announce(differs ? 'Saved.' : 'There was nothing to save.');
}

async function remove(vocabulary: string, term: string): Promise<void> {
  await api.DELETE(TERM, { params: { path: { vocabulary, term } } });
  await all.reload();
}
</script>

<template>
  <ActionForm class="card" :action="add" submit="Add term">
    <p class="muted">Annotations choose from these. A term that you remove stays on those that have it.</p>
    <div class="fields">
      <SelectField v-model="draft.vocabulary" name="vocabulary" label="Vocabulary" :options="VOCABULARY_NAMES" />
      <TextField
        v-model="draft.term"
        name="term"
        label="Term"
        hint="Letters, digits and -."
        required
        pattern="\s*[A-Za-z0-9].*"
        autocapitalize="none"
      />
      <TextField v-model="draft.label" name="label" label="Label" required />
      <TextField v-model="draft.description" name="description" label="Description" />
    </div>
  </ActionForm>
  <WhenLoaded v-slot="{ data }" :of="all">
    <section v-for="(heading, vocabulary) in VOCABULARY_NAMES" :key="vocabulary" class="stack tight">
      <h2>{{ heading }}</h2>
      <DataTable :label="heading" :columns="['Label', 'Term', 'Description', '']">
        <tr v-for="old in data[vocabulary]" :key="old.term">
          <td class="wraps">{{ old.label }}</td>
          <td>
            <code>{{ old.term }}</code>
          </td>
          <td class="wraps">{{ old.description }}</td>
          <td class="end">
            <button class="small" aria-haspopup="dialog" @click="change = { old, next: { ...old, vocabulary } }">
              Change
            </button>
            <DialogButton
              class="small danger"
              label="Remove"
              :title="`Remove the term ${old.term}?`"
              :action="() => remove(vocabulary, old.term)"
              done="Removed."
            >
              <p>
                Nobody will be able to choose <q>{{ old.label }}</q> any more.
              </p>
              <TermUses :vocabulary :term="old.term">The term stays there, but loses its label.</TermUses>
            </DialogButton>
          </td>
        </tr>
      </DataTable>
    </section>
  </WhenLoaded>
  <ModalDialog
    v-if="change"
    v-slot="{ close }"
    :title="`Change the term ${change.old.term}?`"
    @close="change = undefined"
  >
    <ActionForm :action="async () => change && reword(change.old, change.next)" submit="Change" @done="close">
      <p>
        It is labelled <q>{{ change.old.label }}</q> now.
      </p>
      <TermUses :vocabulary="change.next.vocabulary" :term="change.old.term">The new label will show there.</TermUses>
      <TextField v-model="change.next.label" name="label" label="Label" required />
      <TextField v-model="change.next.description" name="description" label="Description" />
      <template #buttons><button type="button" @click="close">Cancel</button></template>
    </ActionForm>
  </ModalDialog>
</template>
