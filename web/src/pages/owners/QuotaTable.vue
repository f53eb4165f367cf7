<script setup lang="ts">
/** An owner's use and limits. A site admin can change the limits here. */
import { reactive, watch } from 'vue';
import { api, bodyOf } from '../../api/client';
import type { Owner } from '../../api/types';
import DataTable from '../../components/DataTable.vue';
import DialogButton from '../../components/DialogButton.vue';
import OwnerLink from '../../components/OwnerLink.vue';
import TextField from '../../components/TextField.vue';
import WhenLoaded from '../../components/WhenLoaded.vue';
import { useLoad } from '../../composables/load';
import { me } from '../../composables/shed';
import { formatSize } from '../../format';

const formatCount = (count: number): string => count.toLocaleString('en');
const MEASURES = [
  { key: 'bytes', label: 'Storage', field: 'Storage in GiB', unit: 1024 ** 3, format: formatSize },
  { key: 'installables', label: 'Installables', field: 'Installables', unit: 1, format: formatCount },
  { key: 'revisionsADay', label: 'New revisions in 24 hours', field: 'New revisions', unit: 1, format: formatCount },
] as const;

const props = defineProps<{ owner: Owner }>();
// Users and groups have the same routes, so each call fills in both names.
const route = props.owner.kind === 'user' ? '/users/{user}/quota' : '/groups/{group}/quota';
const params = { path: { user: props.owner.name, group: props.owner.name } };

const quota = useLoad(
  () => props.owner.name,
  () => bodyOf(api.GET(route, { params })),
);
const typed = reactive({ bytes: '', installables: '', revisionsADay: '' });
watch(
  () => quota.data,
  (data) => {
    for (const { key, unit } of MEASURES)
      typed[key] = !data || data[key].isDefault ? '' : String(data[key].limit / unit);
  },
);

async function save(): Promise<void> {
  const limits = MEASURES.map(
    ({ key, unit }) => [key, typed[key] === '' ? null : Math.round(Number(typed[key]) * unit)] as const,
  );
  await api.PATCH(route, { params, body: Object.fromEntries(limits) });
  await quota.reload();
}
</script>

<template>
  <WhenLoaded v-slot="{ data }" :of="quota">
    <div class="row spread">
      <p v-if="owner.kind === 'user'" class="muted">The use includes what {{ owner.name }} pays for in groups.</p>
      <p v-else-if="MEASURES.some(({ key }) => data[key].isDefault)" class="muted">
        Where its limit is the default, the group also uses the quota of
        <template v-if="data.sponsor"><OwnerLink :name="data.sponsor" />, who made it.</template>
        <template v-else>whoever publishes.</template>
      </p>
      <DialogButton
        v-if="me?.siteAdmin"
        class="primary"
        label="Change limits"
        :title="`The limits of ${owner.name}`"
        :action="save"
        done="The limits are saved."
      >
        <p>An empty field stands for the shed's default.</p>
        <TextField
          v-for="{ key, field, unit } in MEASURES"
          :key
          v-model="typed[key]"
          :name="key"
          :label="field"
          type="number"
          :min="1 / unit"
          :step="unit === 1 ? 1 : 'any'"
        />
      </DialogButton>
    </div>
    <DataTable label="Quota" :columns="['Measure', 'Used', 'Limit']">
      <tr v-for="{ key, label, format } in MEASURES" :key>
        <td>{{ label }}</td>
        <td>
          {{ format(data[key].used) }}
          <span v-if="data[key].used >= data[key].limit" class="badge tone-bad">Used up</span>
          <p v-if="data[key].exempt > 0" class="muted small">
            Not counted: {{ format(data[key].exempt) }}, imported or older than quotas
          </p>
        </td>
        <td>{{ format(data[key].limit) }} <span v-if="data[key].isDefault" class="muted">(default)</span></td>
      </tr>
    </DataTable>
  </WhenLoaded>
</template>
