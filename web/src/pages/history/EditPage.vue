<script setup lang="ts">
import { computed } from 'vue';
import { api, bodyOf } from '../../api/client';
import DateText from '../../components/DateText.vue';
import OwnerLink from '../../components/OwnerLink.vue';
import SelectField from '../../components/SelectField.vue';
import WhenLoaded from '../../components/WhenLoaded.vue';
import { useLoad } from '../../composables/load';
import { useQuery } from '../../composables/query';
import { me } from '../../composables/shed';
import { useTitle } from '../../composables/title';
import EditActions from './EditActions.vue';
import EditBadges from './EditBadges.vue';
import EditDiff from './EditDiff.vue';
import EditSubject from './EditSubject.vue';
import { summaryOf } from './words';

const props = defineProps<{ id: string }>();
const from = useQuery('from');
const page = useLoad(
  () => props.id,
  async (id) => {
    const edit = await bodyOf(api.GET('/edits/{edit}', { params: { path: { edit: id } } }));
    const query = { ...edit.installable, list: edit.list?.id, limit: 1000 };
    return { edit, others: (await bodyOf(api.GET('/edits', { params: { query } }))).items };
  },
);
const diff = useLoad(
  () => page.data && { edit: props.id, from: Number(from.value) || undefined },
  async (asked) =>
    asked && bodyOf(api.GET('/edits/{edit}/diff', { params: { path: asked, query: { from: asked.from } } })),
);
// Not an object, whose numeric keys would come first and in ascending order.
const choices = computed(() => {
  const readable = page.data?.others.filter(({ id, author }) => author && String(id) !== props.id) ?? [];
  return new Map([
    ['', 'The edit before'],
    ...readable.map((edit) => [String(edit.id), `Edit ${edit.id}: ${summaryOf(edit)}`] as const),
  ]);
});
useTitle(() => `Edit ${props.id}`);
</script>

<template>
  <WhenLoaded v-slot="{ data: { edit, others } }" :of="page">
    <div class="stack tight">
      <h1>Edit {{ edit.id }} of <EditSubject :edit /></h1>
      <p class="row">
        <span>{{ summaryOf(edit) }}, by <OwnerLink :name="edit.author ?? ''" /></span>
        <DateText class="muted" :value="edit.at" with-time />
        <EditBadges :edit />
      </p>
      <p v-if="edit.comment">
        <q>{{ edit.comment }}</q>
      </p>
    </div>
    <EditActions v-if="me" :edit :last="others[0]?.id" :reload="page.reload" />
    <SelectField v-if="choices.size > 1" v-model="from" class="readable" label="Compare with" :options="choices" />
    <WhenLoaded v-slot="{ data }" :of="diff"><EditDiff v-if="data" :diff="data" /></WhenLoaded>
  </WhenLoaded>
</template>

<style scoped>
h1 :deep(a:not(:hover)) {
  text-decoration: underline;
}
</style>
