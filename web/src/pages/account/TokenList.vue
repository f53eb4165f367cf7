<script setup lang="ts">
/** The user's tokens, or those that act for a group. */
import { ref } from 'vue';
import { api } from '../../api/client';
import CopyBox from '../../components/CopyBox.vue';
import DataTable from '../../components/DataTable.vue';
import DateText from '../../components/DateText.vue';
import DialogButton from '../../components/DialogButton.vue';
import PagedList from '../../components/PagedList.vue';
import { usePaging } from '../../composables/paging';
import NewToken from './NewToken.vue';

const props = defineProps<{ group?: string }>();
const tokens = usePaging(
  () => ({}),
  (query) =>
    props.group
      ? api.GET('/groups/{group}/tokens', { params: { path: { group: props.group }, query } })
      : api.GET('/tokens', { params: { query } }),
);
const issued = ref<{ id: number; token: string }>();

function show(token: { id: number; token: string }): void {
  issued.value = token;
  void tokens.list.reload();
}

async function revoke(id: number): Promise<void> {
  await api.DELETE('/tokens/{id}', { params: { path: { id: String(id) } } });
  if (issued.value?.id === id) issued.value = undefined;
  await tokens.list.reload();
}
</script>

<template>
  <div class="row spread">
    <p class="muted">
      Tokens are for <code>shed</code> and Planemo. Give each no more than it needs. With trusted publishing, CI needs
      none.
    </p>
    <NewToken :group @issued="show" />
  </div>
  <div v-if="issued" class="notice tone-good stack tight" role="status">
    <strong>Copy the token now. It is not shown again.</strong>
    <CopyBox :text="issued.token" label="the token" />
  </div>
  <PagedList v-slot="{ items }" :of="tokens" empty="There are no tokens.">
    <DataTable label="Tokens" :columns="['Name', 'Scopes', 'For', 'Expires', 'Last used', '']">
      <tr v-for="token in items" :key="token.id">
        <td class="wraps">
          {{ token.name }} <span v-if="group" class="muted">by {{ token.user }}</span>
        </td>
        <td>{{ token.scopes.join(', ') }}</td>
        <td class="wraps">
          {{ token.installables?.join(', ') ?? 'Any installable' }}{{ token.group ? `, as ${token.group}` : '' }}
        </td>
        <td><DateText :value="token.expiresAt" /></td>
        <td><DateText v-if="token.lastUsedAt" :value="token.lastUsedAt" /><template v-else>Never</template></td>
        <td class="end">
          <DialogButton
            class="small danger"
            label="Revoke"
            :title="`Revoke ${token.name}?`"
            :action="() => revoke(token.id)"
            done="Revoked."
          >
            <p>Whatever uses it stops working at once.</p>
          </DialogButton>
        </td>
      </tr>
    </DataTable>
  </PagedList>
</template>
