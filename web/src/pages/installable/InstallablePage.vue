<script setup lang="ts">
import { computed, provide } from 'vue';
import { useRoute } from 'vue-router';
import TabBar, { type Tab } from '../../components/TabBar.vue';
import WhenLoaded from '../../components/WhenLoaded.vue';
import { useLoad } from '../../composables/load';
import { useTitle } from '../../composables/title';
import { fullName } from '../../format';
import { viewPath } from '../../links';
import { CONTEXT, loadShown, type Shown } from './context';
import InstallableHeader from './InstallableHeader.vue';
import StatusBanners from './StatusBanners.vue';

const props = defineProps<{ owner: string; name: string; version?: string }>();
const route = useRoute();
const page = useLoad(() => ({ owner: props.owner, name: props.name, version: props.version ?? 'latest' }), loadShown);
const currentTab = computed(() => route.path.split('/')[5]?.replace('compare', 'versions') ?? '');

function tabPath(tab: string): string {
  return viewPath({ ...props, version: props.version === 'latest' ? undefined : props.version }, tab);
}

function tabsOf({ installable, revisions, revision, files, tools }: Shown): Tab[] {
  return [
    { key: '', label: 'Overview' },
    { key: 'tools', label: 'Tools', count: tools.length, hidden: tools.length === 0 },
    { key: 'files', label: 'Files', count: files.length, hidden: files.length === 0 },
    { key: 'versions', label: 'Versions', count: revisions.length, hidden: installable.type === 'external' },
    { key: 'dependencies', label: 'Dependencies', hidden: !revision },
    { key: 'export', label: 'Cite and export', hidden: !revision || revision.quarantined },
    { key: 'history', label: 'History' },
    { key: 'upload', label: 'Upload', hidden: !installable.role || installable.type === 'external' },
    { key: 'settings', label: 'Settings', hidden: !installable.role },
  ];
}

// The tabs exist only while there is data.
provide(CONTEXT, {
  shown: computed((previous?: Shown) => (page.data ?? previous) as Shown),
  reload: page.reload,
  tabPath,
});
useTitle(() => [fullName(props), page.data?.revision?.version, currentTab.value].filter(Boolean).join(' · '));
</script>

<template>
  <WhenLoaded v-slot="{ data }" :of="page">
    <InstallableHeader />
    <StatusBanners />
    <TabBar :tabs="tabsOf(data)" :current="currentTab" :path-of="tabPath" />
    <RouterView />
  </WhenLoaded>
  <p v-if="page.error && version && version !== 'latest'">
    <RouterLink :to="viewPath({ owner, name }, 'versions')">See the versions of {{ owner }}/{{ name }}</RouterLink>
  </p>
</template>
