<script setup lang="ts">
import OwnerLink from '../../components/OwnerLink.vue';
import { useInstallable } from './context';

const { installable } = useInstallable();
</script>

<template>
  <slot v-if="installable.role" />
  <p v-else-if="installable.readOnly" class="empty">It cannot be changed here until a site admin hands it over.</p>
  <p v-else class="empty">This is for its maintainers. Ask <OwnerLink :name="installable.controller" /> for access.</p>
</template>
