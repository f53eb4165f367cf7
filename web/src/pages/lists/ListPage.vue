<script setup lang="ts">
import { computed } from 'vue';
import { api, bodyOf } from '../../api/client';
import ActionButton from '../../components/ActionButton.vue';
import DateText from '../../components/DateText.vue';
import InstallableList from '../../components/InstallableList.vue';
import OwnerLink from '../../components/OwnerLink.vue';
import TabBar from '../../components/TabBar.vue';
import WhenLoaded from '../../components/WhenLoaded.vue';
import { useLoad } from '../../composables/load';
import { me } from '../../composables/shed';
import { useTitle } from '../../composables/title';
import EditList from '../history/EditList.vue';
import ListEditor from './ListEditor.vue';
import ListExports from './ListExports.vue';
import ListItemNotes from './ListItemNotes.vue';

const props = defineProps<{ id: string; tab?: string }>();
const options = computed(() => ({ params: { path: { list: props.id } } }));
const page = useLoad(
  () => options.value,
  (asked) => bodyOf(api.GET('/lists/{list}', asked)),
);
const tabs = computed(() => [
  { key: '', label: 'Items', count: page.data?.size },
  { key: 'history', label: 'History' },
  { key: 'edit', label: 'Edit', hidden: !page.data?.editable },
]);

async function toggleFeatured(): Promise<void> {
  await (page.data?.featured
    ? api.DELETE('/lists/{list}/featured', options.value)
    : api.PUT('/lists/{list}/featured', options.value));
  await page.reload();
}
useTitle(() => page.data?.title ?? 'List');
</script>

<template>
  <WhenLoaded v-slot="{ data: list }" :of="page">
    <div class="stack tight">
      <h1>{{ list.title || 'Untitled' }}</h1>
      <p v-if="list.description" class="keep-lines readable">{{ list.description }}</p>
      <p class="row muted">
        <span>A list by <OwnerLink :name="list.owner" />, changed <DateText :value="list.updatedAt" /></span>
        <span v-if="list.featured" class="badge tone-good">Featured</span>
        <span v-if="!list.published" class="badge tone-info">Private</span>
      </p>
    </div>
    <div class="row">
      <ListExports :list />
      <ActionButton v-if="me?.siteAdmin && list.published" :action="toggleFeatured" done="Done.">
        {{ list.featured ? 'Take off the home page' : 'Feature on the home page' }}
      </ActionButton>
    </div>
    <TabBar :tabs :current="tab ?? ''" :path-of="(key) => `/lists/${id}/${key}`" />
    <EditList v-if="tab === 'history'" :filter="{ list: list.id }" />
    <ListEditor v-else-if="tab === 'edit' && list.editable" :list :reload="page.reload" />
    <p v-else-if="list.items.length === 0" class="empty">It is empty.</p>
    <InstallableList
      v-else
      :items="list.items.map(({ installable }) => installable)"
      :pinned="list.items.map(({ version }) => version)"
    >
      <template #note="{ index }">
        <ListItemNotes v-if="list.items[index]" :item="list.items[index]" />
      </template>
    </InstallableList>
  </WhenLoaded>
</template>
