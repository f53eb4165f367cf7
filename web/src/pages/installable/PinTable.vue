<script setup lang="ts">
import type { Pin } from '../../api/types';
import DataTable from '../../components/DataTable.vue';
import RevisionBadges from '../../components/RevisionBadges.vue';
import { fullName } from '../../format';
import { comparePath, viewPath } from '../../links';

defineProps<{ pins: Pin[]; label: string }>();
</script>

<template>
  <DataTable :label :columns="['Name', 'Pinned version', 'State']">
    <tr
      v-for="pin in pins.toSorted((left, right) => fullName(left).localeCompare(fullName(right)))"
      :key="viewPath(pin)"
    >
      <td class="wraps">
        <RouterLink :to="viewPath(pin)">{{ fullName(pin) }}</RouterLink>
      </td>
      <td>{{ pin.version }}</td>
      <td>
        <div class="row">
          <RevisionBadges :revision="pin" />
          <template v-if="pin.outdated && pin.latestVersion">
            <span class="badge tone-warn">Behind</span>
            <RouterLink :to="comparePath(pin, pin.version, pin.latestVersion)"
              >Compare with {{ pin.latestVersion }}</RouterLink
            >
          </template>
        </div>
      </td>
    </tr>
  </DataTable>
</template>
