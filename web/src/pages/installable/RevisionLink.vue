<script setup lang="ts">
import type { InstallableRef } from '../../api/types';
import { fullName } from '../../format';
import { viewPath } from '../../links';

defineProps<{ to: InstallableRef & { version?: string } }>();
</script>

<template>
  <RouterLink :to="viewPath(to)">{{ fullName(to) }}{{ to.version ? ` ${to.version}` : '' }}</RouterLink>
</template>
