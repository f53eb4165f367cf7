<script setup lang="ts">
import { ref } from 'vue';
import { api, bodyOf } from '../../api/client';
import type { Token } from '../../api/types';
import DialogButton from '../../components/DialogButton.vue';
import FieldGroup from '../../components/FieldGroup.vue';
import SelectField from '../../components/SelectField.vue';
import TextField from '../../components/TextField.vue';
import { me, myOwners } from '../../composables/shed';

type Scope = Token['scopes'][number];
const SCOPES: Record<Scope, string> = {
  read: 'see private revisions',
  publish: 'create, upload and edit',
  yank: 'yank, replace and deprecate',
  annotate: 'annotate',
  curate: 'keep lists and favourites',
  manage: 'change access, groups, keys and tokens',
  admin: 'act as a site admin',
};
const DAY_MS = 86_400_000;

const props = defineProps<{ group?: string }>();
const emit = defineEmits<{ issued: [token: Token & { token: string }] }>();
const [name, installables, days] = [ref(''), ref(''), ref('90')];
const actsFor = ref(props.group ?? me.value?.name ?? '');
const scopes = ref<Scope[]>(['read', 'publish']);

async function create(): Promise<void> {
  const patterns = installables.value.split(/[\s,]+/).filter(Boolean);
  const body = {
    name: name.value,
    scopes: scopes.value,
    installables: patterns.length > 0 ? patterns : null,
    group: actsFor.value === me.value?.name ? null : actsFor.value,
    expiresAt: new Date(Date.now() + Number(days.value) * DAY_MS).toISOString(),
  };
  emit('issued', await bodyOf(api.POST('/tokens', { body })));
  name.value = '';
}
</script>

<template>
  <DialogButton class="primary" label="Create token" title="A new token" :action="create">
    <TextField v-model="name" name="name" label="Name" hint="To remind you where it is used." required />
    <FieldGroup v-slot="{ aria }" name="scopes" label="Scopes">
      <template v-for="(purpose, scope) in SCOPES" :key="scope">
        <label v-if="scope !== 'admin' || me?.siteAdmin" class="check">
          <input v-model="scopes" type="checkbox" :value="scope" v-bind="aria" />
          <span
            >{{ scope }} <span class="muted">to {{ purpose }}</span></span
          >
        </label>
      </template>
    </FieldGroup>
    <div class="fields">
      <SelectField v-if="!group" v-model="actsFor" name="group" label="Acts for" :options="myOwners" />
      <SelectField
        v-model="days"
        name="expiresAt"
        label="Expires in"
        :options="{ 7: '7 days', 30: '30 days', 90: '90 days', 365: '1 year' } as Record<string, string>"
      />
    </div>
    <TextField
      v-model="installables"
      name="installables"
      label="Only for"
      hint="Optional. A list of owner/name or owner/*."
    />
  </DialogButton>
</template>
