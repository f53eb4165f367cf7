<script setup lang="ts">
/** Puts the dates of a report into the URL, once `check` has accepted them. */
import { reactive, watch } from 'vue';
import { useRouter } from 'vue-router';
import type { DownloadsQuery } from '../../api/types';
import ActionForm from '../../components/ActionForm.vue';
import SelectField from '../../components/SelectField.vue';
import TextField from '../../components/TextField.vue';

type Period = NonNullable<DownloadsQuery['by']> | '';
const PERIODS: Record<Period, string> = { '': 'What suits the dates', day: 'Day', month: 'Month', year: 'Year' };

const props = defineProps<{ shown: DownloadsQuery; check: (query: DownloadsQuery) => Promise<unknown> }>();
const router = useRouter();
const draft = reactive<{ from: string; to: string; by: Period }>({ from: '', to: '', by: '' });
watch(
  [() => props.shown.from, () => props.shown.to, () => props.shown.by],
  ([from = '', to = '', by = '']) => Object.assign(draft, { from, to, by }),
  { immediate: true },
);

async function show(): Promise<void> {
  const query = { from: draft.from || undefined, to: draft.to || undefined, by: draft.by || undefined };
  await props.check(query);
  await router.push({ query });
}
</script>

<template>
  <ActionForm class="readable" :action="show" submit="Show">
    <div class="fields">
      <TextField v-model="draft.from" name="from" label="From" type="date" />
      <TextField v-model="draft.to" name="to" label="To" type="date" />
      <SelectField v-model="draft.by" name="by" label="Count by" :options="PERIODS" />
    </div>
  </ActionForm>
</template>
