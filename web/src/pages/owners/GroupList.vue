<script setup lang="ts">
import { reactive } from 'vue';
import { api, bodyOf } from '../../api/client';
import DataTable from '../../components/DataTable.vue';
import DialogButton from '../../components/DialogButton.vue';
import OwnerLink from '../../components/OwnerLink.vue';
import PagedList from '../../components/PagedList.vue';
import SearchBox from '../../components/SearchBox.vue';
import TextField from '../../components/TextField.vue';
import { useOnward } from '../../composables/onward';
import { usePaging } from '../../composables/paging';
import { useQuery } from '../../composables/query';
import { me, reloadMe } from '../../composables/shed';
import { ownerPath } from '../../links';

const onward = useOnward();
const words = useQuery('q', 'replace');
const groups = usePaging(
  () => ({ q: words.value }),
  (query) => api.GET('/groups', { params: { query } }),
);
const body = reactive({ name: '', description: '' });

async function create(): Promise<void> {
  const { name } = await bodyOf(api.POST('/groups', { body }));
  await reloadMe();
  await onward.push(`${ownerPath(name)}/members`);
}
</script>

<template>
  <div class="row">
    <SearchBox v-model="words" class="grows" label="Find a group" />
    <DialogButton
      v-if="me"
      class="primary"
      label="Create group"
      title="A new group"
      :action="create"
      done="The group is created."
    >
      <TextField
        v-model.trim="body.name"
        name="name"
        label="Name"
        hint="It becomes part of tool ids, so it cannot be changed."
        autocapitalize="none"
        required
      />
      <TextField v-model="body.description" name="description" label="Description" :rows="3" />
    </DialogButton>
  </div>
  <PagedList
    v-slot="{ items }"
    :of="groups"
    :empty="
      words ? 'No group matches.' : 'There are no groups yet. A group lets several people publish under one name.'
    "
  >
    <DataTable label="Groups" :columns="['Name', 'Description', 'Members']">
      <tr v-for="{ name, description, members } in items" :key="name">
        <td class="wraps"><OwnerLink :name /></td>
        <td class="wraps muted">{{ description }}</td>
        <td>{{ members.length }}</td>
      </tr>
    </DataTable>
  </PagedList>
</template>
