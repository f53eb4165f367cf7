<script setup lang="ts">
import { api } from '../../api/client';
import AuditLog from '../../components/AuditLog.vue';
import TabBar from '../../components/TabBar.vue';
import { me } from '../../composables/shed';
import { useTitle } from '../../composables/title';
import GroupList from '../owners/GroupList.vue';
import MailLog from './MailLog.vue';
import MirrorTab from './MirrorTab.vue';
import QuarantineList from './QuarantineList.vue';
import ReviewList from './ReviewList.vue';
import UserList from './UserList.vue';
import VocabularyList from './VocabularyList.vue';

const TABS = [
  { key: '', label: 'Users' },
  { key: 'groups', label: 'Groups' },
  { key: 'review', label: 'Review' },
  { key: 'quarantine', label: 'Quarantine' },
  { key: 'mirror', label: 'Mirror' },
  { key: 'mail', label: 'Mail' },
  { key: 'vocabularies', label: 'Vocabularies' },
  { key: 'audit', label: 'Audit log' },
];

defineProps<{ tab?: string }>();
useTitle(() => 'Administration');
</script>

<template>
  <h1>Administration</h1>
  <template v-if="me?.siteAdmin">
    <TabBar :tabs="TABS" :current="tab ?? ''" :path-of="(key) => `/admin/${key}`" />
    <template v-if="tab === 'groups'">
      <p class="muted">Open any group to manage its members, keys, tokens and quota.</p>
      <GroupList />
    </template>
    <ReviewList v-else-if="tab === 'review'" />
    <QuarantineList v-else-if="tab === 'quarantine'" />
    <MirrorTab v-else-if="tab === 'mirror'" />
    <MailLog v-else-if="tab === 'mail'" />
    <VocabularyList v-else-if="tab === 'vocabularies'" />
    <AuditLog v-else-if="tab === 'audit'" :load="(query) => api.GET('/audit', { params: { query } })" />
    <UserList v-else />
  </template>
  <p v-else class="empty">This is for site admins.</p>
</template>
