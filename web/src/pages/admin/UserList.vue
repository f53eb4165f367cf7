<script setup lang="ts">
import { reactive } from 'vue';
import { api } from '../../api/client';
import DataTable from '../../components/DataTable.vue';
import DialogButton from '../../components/DialogButton.vue';
import PagedList from '../../components/PagedList.vue';
import SearchBox from '../../components/SearchBox.vue';
import { usePaging } from '../../composables/paging';
import { useQuery } from '../../composables/query';
import { about } from '../../composables/shed';
import NewUserFields from '../account/NewUserFields.vue';
import UserRow from './UserRow.vue';

const words = useQuery('q', 'replace');
const users = usePaging(
  () => ({ q: words.value }),
  (query) => api.GET('/users', { params: { query } }),
);
const body = reactive({ name: '', email: '', password: '' });

async function create(): Promise<void> {
  await api.POST('/users', { body });
  Object.assign(body, { name: '', email: '', password: '' });
  await users.list.reload();
}
</script>

<template>
  <div class="row">
    <SearchBox v-model="words" class="grows" label="Find a name or e-mail address" />
    <DialogButton
      v-if="about.passwords"
      class="primary"
      label="Create user"
      title="A new user"
      :action="create"
      done="The user is created."
    >
      <NewUserFields v-model:name="body.name" v-model:email="body.email" v-model:password="body.password" />
    </DialogButton>
  </div>
  <PagedList v-slot="{ items }" :of="users" empty="No user matches.">
    <DataTable label="Users" :columns="['Name', 'E-mail address', 'Since', '']">
      <UserRow v-for="user in items" :key="user.name" :user :reload="users.list.reload" />
    </DataTable>
  </PagedList>
</template>
