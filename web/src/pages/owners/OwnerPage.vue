<script setup lang="ts">
/** A user or a group. */
import { computed } from 'vue';
import { api, bodyOf } from '../../api/client';
import AuditLog from '../../components/AuditLog.vue';
import DateText from '../../components/DateText.vue';
import ExternalLink from '../../components/ExternalLink.vue';
import FeedLink from '../../components/FeedLink.vue';
import TabBar from '../../components/TabBar.vue';
import WhenLoaded from '../../components/WhenLoaded.vue';
import { useLoad } from '../../composables/load';
import { me, reloadMe } from '../../composables/shed';
import { useTitle } from '../../composables/title';
import { ownerPath } from '../../links';
import SuspensionNotice from '../account/SuspensionNotice.vue';
import TokenList from '../account/TokenList.vue';
import InstallableSearch from '../search/InstallableSearch.vue';
import GroupBadges from './GroupBadges.vue';
import GroupSettings from './GroupSettings.vue';
import KeyList from './KeyList.vue';
import MemberList from './MemberList.vue';
import OwnerDownloads from './OwnerDownloads.vue';
import QuotaTable from './QuotaTable.vue';
import ReservedNotice from './ReservedNotice.vue';
import SecondFactorRequirement from './SecondFactorRequirement.vue';
import TrustList from './TrustList.vue';

const props = defineProps<{ name: string; tab?: string }>();
const page = useLoad(
  () => props.name,
  async (asked) => {
    const owner = await bodyOf(api.GET('/owners/{owner}', { params: { path: { owner: asked } } }));
    if (owner.kind === 'user')
      return { owner, user: await bodyOf(api.GET('/users/{user}', { params: { path: { user: asked } } })) };
    return { owner, group: await bodyOf(api.GET('/groups/{group}', { params: { path: { group: asked } } })) };
  },
);
const group = computed(() => page.data?.group);
const role = computed(() => {
  if (me.value?.siteAdmin || me.value?.name === page.data?.owner.name) return 'admin';
  if (me.value?.suspendedIn.includes(group.value?.name ?? '')) return undefined;
  return group.value?.members.find((member) => member.name === me.value?.name)?.role;
});
const tabs = computed(() => [
  { key: '', label: 'Installables' },
  { key: 'maintains', label: 'Maintains' },
  { key: 'downloads', label: 'Downloads' },
  { key: 'members', label: 'Members', count: group.value?.members.length, hidden: !group.value },
  { key: 'keys', label: 'GPG keys' },
  { key: 'tokens', label: 'API tokens', hidden: !group.value || role.value !== 'admin' },
  { key: 'trusts', label: 'Trusted publishing', hidden: !role.value },
  { key: 'quota', label: 'Quota', hidden: !role.value },
  { key: 'activity', label: 'Activity', hidden: !group.value || !role.value },
  { key: 'settings', label: 'Settings', hidden: !group.value || role.value !== 'admin' },
]);
const current = computed(() => tabs.value.find(({ key, hidden }) => key === props.tab && !hidden)?.key ?? '');

async function reload(): Promise<void> {
  await Promise.all([page.reload(), reloadMe()]);
}
useTitle(() => props.name);
</script>

<template>
  <WhenLoaded v-slot="{ data: { owner, user } }" :of="page">
    <div class="stack tight">
      <h1>{{ owner.name }}</h1>
      <p v-if="group?.description" class="keep-lines">{{ group.description }}</p>
      <p class="row muted">
        <span>A {{ owner.kind }} since <DateText :value="(user ?? group)?.createdAt ?? ''" /></span>
        <ExternalLink v-if="group?.website" :url="group.website" />
        <GroupBadges v-if="user" :groups="user.groups" />
        <FeedLink :of="{ owner: owner.name }" />
      </p>
      <SuspensionNotice :group="owner.name" />
      <ReservedNotice v-if="group?.members.length === 0" :owner="owner.name" :reload />
    </div>
    <TabBar :tabs :current :path-of="(key) => `${ownerPath(owner.name)}/${key}`" />
    <InstallableSearch
      v-if="current === ''"
      :filter="{ owner: owner.name }"
      :empty="`${owner.name} has published nothing yet.`"
    />
    <InstallableSearch
      v-else-if="current === 'maintains'"
      :filter="{ maintainer: owner.name }"
      :empty="`${owner.name} controls nothing, and has a role on nothing.`"
    />
    <OwnerDownloads v-else-if="current === 'downloads'" :owner="owner.name" />
    <KeyList v-else-if="current === 'keys'" :owner :editable="role === 'admin'" />
    <TrustList v-else-if="current === 'trusts'" :owner="owner.name" :editable="role === 'admin'" />
    <QuotaTable v-else-if="current === 'quota'" :owner />
    <template v-else-if="group">
      <template v-if="current === 'members'">
        <MemberList :group :editable="role === 'admin'" :reload />
        <SecondFactorRequirement v-if="role === 'admin'" :group />
      </template>
      <TokenList v-else-if="current === 'tokens'" :group="group.name" />
      <GroupSettings v-else-if="current === 'settings'" :group :reload />
      <AuditLog
        v-else
        :load="(query) => api.GET('/groups/{group}/audit', { params: { path: { group: owner.name }, query } })"
      />
    </template>
  </WhenLoaded>
</template>
