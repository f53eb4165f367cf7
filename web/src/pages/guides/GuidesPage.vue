<script setup lang="ts">
import { computed, ref, watch } from 'vue';
import { api, bodyOf } from '../../api/client';
import type { Guides } from '../../api/types';
import RichText from '../../components/RichText.vue';
import SelectField from '../../components/SelectField.vue';
import TabBar from '../../components/TabBar.vue';
import WhenLoaded from '../../components/WhenLoaded.vue';
import { useLoad } from '../../composables/load';
import { useQuery } from '../../composables/query';
import { useTitle } from '../../composables/title';
import { readStored, store } from '../../storage';
import NotFoundPage from '../NotFoundPage.vue';
import GuideCategory from './GuideCategory.vue';
import GuideDocument from './GuideDocument.vue';

const INDEX = 'index';
const LANGUAGE = 'guide-language';

const props = defineProps<{ page?: string }>();
const inAddress = useQuery('language', 'replace');
const chosen = ref((readStored('localStorage', LANGUAGE) as string | undefined) ?? '');
watch(inAddress, remember, { immediate: true });
// Links between the guides carry no language, so each address gets it again, for those who share or reload it.
watch(
  () => props.page,
  () => chosen.value && !inAddress.value && (inAddress.value = chosen.value),
  { immediate: true },
);
const guides = useLoad(
  () => chosen.value || navigator.languages.slice(0, 10).join(','),
  (language) => bodyOf(api.GET('/guides', { params: { query: { language } } })),
  { keep: true },
);
const language = computed({ get: () => guides.data?.language ?? 'en', set: (value) => (inAddress.value = value) });

const pages = computed((): Guides['pages'] => {
  const { pages: written = [], categories = [] } = guides.data ?? {};
  const overview = { id: INDEX, title: 'Guides', blocks: categories.map(({ id }) => ({ category: id })) };
  return written[0]?.id === INDEX ? written : [overview, ...written];
});
const shown = computed(() =>
  pages.value.find(({ id }) => id === (props.page?.replace(/\/$/, '').toLowerCase() || INDEX)),
);
const tabs = computed(() => pages.value.map(({ id, title }) => ({ key: id, label: title })));

function remember(code: string): void {
  if (code) store('localStorage', LANGUAGE, (chosen.value = code.slice(0, 100)));
}

function nameOf(code: string): string {
  try {
    return new Intl.DisplayNames(code, { type: 'language' }).of(code) ?? code;
  } catch {
    return code;
  }
}
useTitle(() => shown.value?.title ?? 'Guides');
</script>

<template>
  <WhenLoaded v-slot="{ data }" :of="guides">
    <NotFoundPage v-if="!shown" />
    <div v-else class="stack" :lang="data.language" dir="auto">
      <div class="row spread">
        <h1>{{ shown.title }}</h1>
        <SelectField
          v-if="data.languages.length > 1"
          v-model="language"
          lang="en"
          label="Language"
          :options="new Map(data.languages.map((code) => [code, nameOf(code)]))"
        />
      </div>
      <TabBar
        v-if="tabs.length > 1"
        :tabs
        :current="shown.id"
        :path-of="(id) => (id === INDEX ? '/guides' : `/guides/${id}`)"
      />
      <p v-if="data.pages.length + data.categories.length === 0" class="empty">This shed has no guides.</p>
      <template v-for="({ markdown, category, document }, index) in shown.blocks" :key="`${shown.id} ${index}`">
        <RichText v-if="markdown" class="readable" :text="markdown" format="markdown" :source="{ guide: shown.id }" />
        <GuideDocument v-if="document" :document />
        <GuideCategory
          v-for="found in data.categories.filter(({ id }) => id === category)"
          :key="found.id"
          :category="found"
        />
      </template>
    </div>
  </WhenLoaded>
</template>
