<script setup lang="ts">
import { ref } from 'vue';
import { api } from '../../api/client';
import type { Owner } from '../../api/types';
import CopyBox from '../../components/CopyBox.vue';
import DateText from '../../components/DateText.vue';
import DialogButton from '../../components/DialogButton.vue';
import PagedList from '../../components/PagedList.vue';
import TextField from '../../components/TextField.vue';
import { usePaging } from '../../composables/paging';

const props = defineProps<{ owner: Owner; editable: boolean }>();
// Users and groups have the same routes, so each call fills in both names.
const route = props.owner.kind === 'user' ? '/users/{user}/keys' : '/groups/{group}/keys';
const path = { user: props.owner.name, group: props.owner.name };

const keys = usePaging(
  () => ({}),
  (query) => api.GET(route, { params: { path, query } }),
);
const armoredKey = ref('');

async function add(): Promise<void> {
  await api.POST(route, { params: { path }, body: { armoredKey: armoredKey.value } });
  armoredKey.value = '';
  await keys.list.reload();
}

async function revoke(fingerprint: string): Promise<void> {
  await api.DELETE(`${route}/{fingerprint}`, { params: { path: { ...path, fingerprint } } });
  await keys.list.reload();
}
</script>

<template>
  <div class="row spread">
    <p class="muted">The shed checks the signatures of revisions against these public keys.</p>
    <DialogButton
      v-if="editable"
      class="primary"
      label="Add key"
      title="Add or update a GPG key"
      :action="add"
      done="The key is stored."
    >
      <TextField
        v-model="armoredKey"
        name="armoredKey"
        label="Public key"
        hint="What gpg --armor --export KEY prints."
        :rows="8"
        spellcheck="false"
        required
      />
    </DialogButton>
  </div>
  <PagedList v-slot="{ items }" :of="keys" empty="There are no keys.">
    <ul class="frame bare divided" aria-label="Keys">
      <li v-for="key in items" :key="key.fingerprint" class="stack tight">
        <div class="row spread">
          <p>
            <code>{{ key.fingerprint }}</code>
            <span class="badge" :class="key.status === 'valid' ? 'tone-good' : 'tone-warn'">{{ key.status }}</span>
          </p>
          <DialogButton
            v-if="editable && key.status !== 'revoked'"
            class="small danger"
            label="Revoke"
            title="Revoke this key?"
            :action="() => revoke(key.fingerprint)"
            done="Revoked."
          >
            <p>This is final. Its signatures stay, and are shown as made by a revoked key.</p>
          </DialogButton>
        </div>
        <p>{{ key.userIds.join(', ') }}</p>
        <p class="muted small">
          Added <DateText :value="key.createdAt" /><template v-if="key.expiresAt"
            >, valid until <DateText :value="key.expiresAt"
          /></template>
        </p>
        <details>
          <summary class="small">Public key</summary>
          <CopyBox :text="key.armoredKey" label="the key" />
        </details>
      </li>
    </ul>
  </PagedList>
</template>
