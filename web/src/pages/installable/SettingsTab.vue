<script setup lang="ts">
import { api } from '../../api/client';
import AuditLog from '../../components/AuditLog.vue';
import AccessSettings from './AccessSettings.vue';
import { useInstallable } from './context';
import DeprecationSettings from './DeprecationSettings.vue';
import EmptySettings from './EmptySettings.vue';
import MaintainersOnly from './MaintainersOnly.vue';
import PublishingSettings from './PublishingSettings.vue';

const { installable } = useInstallable();
</script>

<template>
  <MaintainersOnly>
    <div class="with-aside">
      <AccessSettings />
      <div class="stack">
        <EmptySettings v-if="!installable.tip && !installable.importedFrom" />
        <PublishingSettings />
        <DeprecationSettings />
      </div>
    </div>
    <h2>Activity</h2>
    <AuditLog
      :key="JSON.stringify(installable)"
      :load="(query) => api.GET('/installables/{owner}/{name}/audit', { params: { path: installable, query } })"
    />
  </MaintainersOnly>
</template>
