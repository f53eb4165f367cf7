<script setup lang="ts">
import { ref } from 'vue';
import { api } from '../../api/client';
import type { Group } from '../../api/types';
import ActionButton from '../../components/ActionButton.vue';
import DataTable from '../../components/DataTable.vue';
import DialogButton from '../../components/DialogButton.vue';
import OwnerLink from '../../components/OwnerLink.vue';
import SelectField from '../../components/SelectField.vue';
import TextField from '../../components/TextField.vue';
import { me } from '../../composables/shed';

const ROLES = { member: 'Member: may publish for the group', admin: 'Admin: may also manage it' };
type Role = keyof typeof ROLES;

const props = defineProps<{ group: Group; editable: boolean; reload: () => Promise<void> }>();
const [newcomer, newRole] = [ref(''), ref<Role>('member')];

async function setRole(user: string, role: Role): Promise<void> {
  await api.PUT('/groups/{group}/members/{user}', {
    params: { path: { group: props.group.name, user } },
    body: { role },
  });
  newcomer.value = '';
  await props.reload();
}

async function remove(user: string): Promise<void> {
  await api.DELETE('/groups/{group}/members/{user}', { params: { path: { group: props.group.name, user } } });
  await props.reload();
}
</script>

<template>
  <p v-if="editable">
    <DialogButton
      class="primary"
      label="Add member"
      :title="`Add a member to ${group.name}`"
      :action="() => setRole(newcomer.trim(), newRole)"
      done="The member is added."
    >
      <TextField v-model="newcomer" name="name" label="User name" autocapitalize="none" required pattern=".*\w.*" />
      <SelectField v-model="newRole" name="role" label="Role" :options="ROLES" />
    </DialogButton>
  </p>
  <DataTable label="Members" :columns="['Name', 'Role', '']">
    <tr v-for="{ name, role } in group.members" :key="name">
      <td><OwnerLink :name /></td>
      <td>{{ role }}</td>
      <td class="end">
        <ActionButton
          v-if="editable"
          class="small"
          :action="() => setRole(name, role === 'admin' ? 'member' : 'admin')"
          done="The role is changed."
        >
          Make {{ role === 'admin' ? 'member' : 'admin' }}
        </ActionButton>
        <DialogButton
          v-if="editable || name === me?.name"
          class="small danger"
          :label="name === me?.name ? 'Leave' : 'Remove'"
          :title="`Take ${name} out of ${group.name}?`"
          :action="() => remove(name)"
          done="Removed."
        >
          <p>This ends their access through the group, and their tokens that act for it.</p>
        </DialogButton>
      </td>
    </tr>
  </DataTable>
</template>
