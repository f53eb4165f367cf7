<script setup lang="ts">
import { ref } from 'vue';
import { api, bodyOf } from '../../api/client';
import DialogButton from '../../components/DialogButton.vue';
import SelectField from '../../components/SelectField.vue';
import TabBar from '../../components/TabBar.vue';
import TextField from '../../components/TextField.vue';
import { useOnward } from '../../composables/onward';
import { me, myOwners } from '../../composables/shed';
import { useTitle } from '../../composables/title';
import FavouriteList from './FavouriteList.vue';
import ListSearch from './ListSearch.vue';

const TABS = [
  { key: '', label: 'All' },
  { key: 'mine', label: 'Yours' },
  { key: 'favourites', label: 'Favourites' },
];

defineProps<{ tab?: string }>();
const onward = useOnward();
const [title, owner] = [ref(''), ref(myOwners.value[0] ?? '')];

async function create(): Promise<void> {
  const { id } = await bodyOf(api.POST('/lists', { body: { title: title.value, owner: owner.value } }));
  await onward.push(`/lists/${id}/edit`);
}
useTitle(() => 'Lists');
</script>

<template>
  <div class="row spread">
    <h1>Lists</h1>
    <DialogButton v-if="me" class="primary" label="New list" title="Start a list" :action="create">
      <p>It is private until you publish it.</p>
      <TextField v-model="title" name="title" label="Title" required />
      <SelectField v-if="myOwners.length > 1" v-model="owner" name="owner" label="Owner" :options="myOwners" />
    </DialogButton>
  </div>
  <TabBar v-if="me" :tabs="TABS" :current="tab ?? ''" :path-of="(key) => `/lists/${key}`" />
  <FavouriteList v-if="tab === 'favourites'" />
  <ListSearch v-else :mine="tab === 'mine'" />
</template>
