<script setup lang="ts">
/** Makes an installable a favourite, or puts it on a list. */
import { computed, ref } from 'vue';
import { allOf, api, at, bodyOf } from '../../api/client';
import type { InstallableRef } from '../../api/types';
import ActionButton from '../../components/ActionButton.vue';
import DialogButton from '../../components/DialogButton.vue';
import SelectField from '../../components/SelectField.vue';
import TextField from '../../components/TextField.vue';
import { useLoad, useLoadOnce } from '../../composables/load';

const props = defineProps<InstallableRef>();
const item = computed(() => ({ owner: props.owner, name: props.name }));
const state = useLoad(
  () => item.value,
  (name) => bodyOf(api.GET('/me/favourites/{owner}/{name}', at(name))),
);
const lists = useLoadOnce(() => allOf((page) => api.GET('/lists', { params: { query: { ...page, mine: 'true' } } })));
const choices = computed(
  () =>
    new Map([['', 'A new private list'], ...(lists.data ?? []).map(({ id, title }) => [String(id), title] as const)]),
);
const [list, title, note] = [ref(''), ref(''), ref('')];

async function toggle(): Promise<void> {
  const [path, options] = ['/me/favourites/{owner}/{name}', at(item.value)] as const;
  state.data = await bodyOf(state.data?.favourite ? api.DELETE(path, options) : api.PUT(path, options));
}

async function add(): Promise<void> {
  const body = { note: note.value || undefined };
  if (list.value)
    await api.PUT('/lists/{list}/items/{owner}/{name}', { ...at({ ...item.value, list: list.value }), body });
  else await api.POST('/lists', { body: { title: title.value, items: [{ ...item.value, ...body }] } });
  await lists.reload();
}
</script>

<template>
  <ActionButton class="small" :action="toggle" :aria-pressed="state.data?.favourite ?? false">
    <span aria-hidden="true">{{ state.data?.favourite ? '★' : '☆' }}</span> Favourite
  </ActionButton>
  <DialogButton class="small" label="Add to list" title="Add it to a list" :action="add" done="Added.">
    <SelectField v-model="list" label="List" :options="choices" />
    <TextField v-if="!list" v-model="title" name="title" label="Title" required />
    <TextField
      v-model="note"
      :name="list ? 'note' : 'items.0.note'"
      label="Note"
      hint="Optional. Why it is on the list."
    />
  </DialogButton>
</template>
