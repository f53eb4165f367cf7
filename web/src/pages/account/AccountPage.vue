<script setup lang="ts">
import { computed } from 'vue';
import { api } from '../../api/client';
import AuditLog from '../../components/AuditLog.vue';
import TabBar from '../../components/TabBar.vue';
import { about, me } from '../../composables/shed';
import { useTitle } from '../../composables/title';
import { ownerPath } from '../../links';
import ReviewList from '../admin/ReviewList.vue';
import SourceList from '../automation/SourceList.vue';
import WebhookList from '../automation/WebhookList.vue';
import GroupBadges from '../owners/GroupBadges.vue';
import KeyList from '../owners/KeyList.vue';
import QuotaTable from '../owners/QuotaTable.vue';
import TrustList from '../owners/TrustList.vue';
import SignInSettings from './SignInSettings.vue';
import TokenList from './TokenList.vue';
import UploadSettings from './UploadSettings.vue';

const tabs = computed(() => [
  { key: '', label: 'Sign-in' },
  { key: 'tokens', label: 'API tokens' },
  { key: 'trusts', label: 'Trusted publishing' },
  { key: 'keys', label: 'GPG keys' },
  { key: 'uploads', label: 'Uploads' },
  { key: 'sources', label: 'Sources' },
  { key: 'webhooks', label: 'Webhooks' },
  { key: 'review', label: 'Under review', hidden: !about.value.requireReview },
  { key: 'quota', label: 'Quota' },
  { key: 'activity', label: 'Activity' },
]);

defineProps<{ tab?: string }>();
useTitle(() => 'Your account');
</script>

<template>
  <template v-if="me">
    <div class="stack tight">
      <h1>Your account</h1>
      <p class="row">
        <RouterLink :to="ownerPath(me.name)">The installables of {{ me.name }}</RouterLink>
        <GroupBadges :groups="me.groups" />
      </p>
    </div>
    <TabBar :tabs :current="tab ?? ''" :path-of="(key) => `/account/${key}`" />
    <TokenList v-if="tab === 'tokens'" />
    <TrustList v-else-if="tab === 'trusts'" :owner="me.name" editable />
    <KeyList v-else-if="tab === 'keys'" :owner="{ name: me.name, kind: 'user' }" editable />
    <UploadSettings v-else-if="tab === 'uploads'" :user="me.name" />
    <SourceList v-else-if="tab === 'sources'" />
    <WebhookList v-else-if="tab === 'webhooks'" />
    <ReviewList v-else-if="tab === 'review'" />
    <QuotaTable v-else-if="tab === 'quota'" :owner="{ name: me.name, kind: 'user' }" />
    <AuditLog
      v-else-if="tab === 'activity'"
      :load="(query) => api.GET('/users/{user}/audit', { params: { path: { user: me!.name }, query } })"
    />
    <SignInSettings v-else :account="me" />
  </template>
</template>
