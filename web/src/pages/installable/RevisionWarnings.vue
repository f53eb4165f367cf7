<script setup lang="ts">
/** What the shed found odd when the revision was uploaded. */
import type { Revision } from '../../api/types';
import FindingList from '../../components/FindingList.vue';
import { counted } from '../../format';
import { useInstallable } from './context';

defineProps<{ revision: Revision }>();
const { installable } = useInstallable();
</script>

<template>
  <!-- Only a maintainer can act on them, so others find them folded. -->
  <details
    v-if="revision.warnings.length"
    class="notice tone-warn"
    :open="Boolean(installable.role) && revision.warnings.length <= 5"
  >
    <summary>{{ counted(revision.warnings.length, 'warning') }} from when it was uploaded</summary>
    <FindingList :findings="revision.warnings" />
  </details>
</template>
