<script setup lang="ts">
import { computed, ref } from 'vue';
import { api, bodyOf } from '../../api/client';
import type { ListDetail } from '../../api/types';
import ActionButton from '../../components/ActionButton.vue';
import CheckField from '../../components/CheckField.vue';
import DialogButton from '../../components/DialogButton.vue';
import TextField from '../../components/TextField.vue';
import { faultAt } from '../../api/problems';
import { useOnward } from '../../composables/onward';
import { myOwners } from '../../composables/shed';
import { fullName, parseName } from '../../format';
import { useEditing } from '../editing/editing';
import EditingForm from '../editing/EditingForm.vue';
import ListItemFields from './ListItemFields.vue';

const props = defineProps<{ list: ListDetail; reload: () => Promise<void> }>();
const onward = useOnward();
const path = `/lists/${props.list.id}`;
const params = { path: { list: String(props.list.id) } };
const editing = useEditing({
  key: path,
  state: props.list,
  async load() {
    // The page around the editor must not go on showing an earlier state.
    const [list] = await Promise.all([bodyOf(api.GET('/lists/{list}', { params })), props.reload()]);
    return list;
  },
  fieldsOf: ({ title, description, published, items }) => ({
    list: {
      title,
      description,
      published,
      items: items.map(({ owner, name, version, note }) => ({ owner, name, version: version ?? '', note })),
    },
  }),
  send({ list }, note) {
    const items = list?.items?.map((item) => ({ ...item, version: item.version.trim() || null }));
    return bodyOf(api.PATCH('/lists/{list}', { params, body: { ...list, items, ...note } }));
  },
  // A site admin who unpublishes another's list no longer sees it.
  leave: ({ editable }) => (editable ? props.reload().then(() => onward.push(path)) : onward.push('/lists')),
});
const draft = computed(() => editing.fields.list);
const typed = ref('');

function add(): Promise<void> {
  if (typed.value.trim()) {
    const { owner, name, version = '' } = parseName(typed.value);
    const item = { owner: owner.toLowerCase(), name: name.toLowerCase(), version, note: '' };
    if (draft.value.items.some((other) => fullName(other) === fullName(item))) {
      throw faultAt('items', `${fullName(item)} is on the list already.`);
    }
    draft.value.items.push(item);
  }
  typed.value = '';
  return Promise.resolve();
}

function move(index: number, by: number): void {
  const { items } = draft.value;
  items.splice(index + by, 0, ...items.splice(index, 1));
}

async function remove(): Promise<void> {
  await api.DELETE('/lists/{list}', { params });
  editing.discard();
  await onward.push('/lists/mine');
}
</script>

<template>
  <EditingForm class="card" :editing :path :history-path="`${path}/history`" :action="() => add().then(editing.save)">
    <TextField v-model="draft.title" name="title" label="Title" required />
    <TextField v-model="draft.description" name="description" label="Description" :rows="3" />
    <ol v-if="draft.items.length" class="frame bare divided" aria-label="Items">
      <ListItemFields
        v-for="(item, index) in draft.items"
        :key="fullName(item)"
        :model-value="item"
        :name="`items.${index}`"
      >
        <button
          type="button"
          class="small"
          :disabled="index === 0"
          :aria-label="`Move ${fullName(item)} up`"
          @click="move(index, -1)"
        >
          ↑
        </button>
        <button
          type="button"
          class="small"
          :disabled="index === draft.items.length - 1"
          :aria-label="`Move ${fullName(item)} down`"
          @click="move(index, 1)"
        >
          ↓
        </button>
        <button
          type="button"
          class="small"
          :aria-label="`Remove ${fullName(item)}`"
          @click="draft.items.splice(index, 1)"
        >
          Remove
        </button>
      </ListItemFields>
    </ol>
    <div class="row adding">
      <div class="grows">
        <TextField v-model="typed" name="items" label="Another item" placeholder="owner/name" autocapitalize="none" />
      </div>
      <ActionButton :action="add">Add</ActionButton>
    </div>
    <CheckField v-model="draft.published" name="published">Published: everyone can see it</CheckField>
    <p v-if="!draft.published && !myOwners.includes(list.owner)" class="notice tone-warn" role="status">
      Once you save this, only {{ list.owner }} can see the list or publish it again. You will no longer see it.
    </p>
    <template #buttons>
      <DialogButton class="danger" label="Delete" title="Delete this list?" :action="remove" done="Deleted.">
        <p>Its history goes too. A suite that was made from it stays.</p>
      </DialogButton>
    </template>
  </EditingForm>
</template>

<style scoped>
.adding {
  align-items: end;
}
</style>
