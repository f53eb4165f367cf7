<script setup lang="ts">
import { reactive, ref } from 'vue';
import { useRouter } from 'vue-router';
import { api } from '../../api/client';
import type { ListDetail } from '../../api/types';
import ActionButton from '../../components/ActionButton.vue';
import ActionForm from '../../components/ActionForm.vue';
import CheckField from '../../components/CheckField.vue';
import DialogButton from '../../components/DialogButton.vue';
import TextField from '../../components/TextField.vue';
import { fullName, parseName } from '../../format';

const props = defineProps<{ list: ListDetail; reload: () => Promise<void> }>();
const router = useRouter();
const { id, edit, title, description, published } = props.list;
const params = { path: { list: String(id) } };
const original = {
  title,
  description,
  published,
  items: props.list.items.map(({ owner, name, version, note }) => ({ owner, name, version: version ?? '', note })),
};
const draft = reactive(structuredClone(original));
const [typed, comment] = [ref(''), ref('')];

function add(): Promise<void> {
  if (typed.value.trim()) {
    const { owner, name, version = '' } = parseName(typed.value);
    draft.items.push({ owner: owner.toLowerCase(), name: name.toLowerCase(), version, note: '' });
  }
  typed.value = '';
  return Promise.resolve();
}

function move(index: number, by: number): void {
  draft.items.splice(index + by, 0, ...draft.items.splice(index, 1));
}

async function save(): Promise<void> {
  await add();
  const all = { ...draft, items: draft.items.map((item) => ({ ...item, version: item.version.trim() || null })) };
  // Only what was touched, so that edits to different fields do not collide.
  const touched = (Object.keys(original) as (keyof typeof original)[]).filter(
    (name) => JSON.stringify(original[name]) !== JSON.stringify(draft[name]),
  );
  const change = Object.fromEntries(touched.map((name) => [name, all[name]]));
  await api.PATCH('/lists/{list}', { params, body: { ...change, comment: comment.value, basedOn: edit ?? undefined } });
  await props.reload();
  await router.push(`/lists/${id}`);
}

async function remove(): Promise<void> {
  await api.DELETE('/lists/{list}', { params });
  await router.push('/lists/mine');
}
</script>

<template>
  <ActionForm class="card readable" :action="save" submit="Save" done="Saved.">
    <TextField v-model="draft.title" label="Title" required />
    <TextField v-model="draft.description" label="Description" :rows="3" />
    <ol v-if="draft.items.length" class="frame bare divided" aria-label="Items">
      <li v-for="(item, index) in draft.items" :key="fullName(item)" class="stack tight">
        <div class="row">
          <strong class="grows">{{ fullName(item) }}</strong>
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
        </div>
        <div class="fields">
          <input v-model="item.version" :aria-label="`Version of ${fullName(item)}`" placeholder="The latest version" />
          <input v-model="item.note" :aria-label="`Note on ${fullName(item)}`" placeholder="A note" />
        </div>
      </li>
    </ol>
    <div class="row adding">
      <div class="grows">
        <TextField v-model="typed" label="Another item" placeholder="owner/name" autocapitalize="none" />
      </div>
      <ActionButton :action="add">Add</ActionButton>
    </div>
    <CheckField v-model="draft.published">Published: everyone can see it</CheckField>
    <TextField v-model="comment" label="Why" hint="Optional. It is shown in the history." />
    <template #buttons>
      <DialogButton class="danger" label="Delete" title="Delete this list?" :action="remove" done="Deleted.">
        <p>Its history goes too. A suite that was made from it stays.</p>
      </DialogButton>
    </template>
  </ActionForm>
</template>

<style scoped>
.adding {
  align-items: end;
}
</style>
