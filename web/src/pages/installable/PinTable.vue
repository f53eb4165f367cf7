<script setup lang="ts">
import type { Pin } from '../../api/types';
import DataTable from '../../components/DataTable.vue';
import PinStanding from '../../components/PinStanding.vue';
import { fullName } from '../../format';
import { viewPath } from '../../links';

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
      <td><PinStanding :pin /></td>
    </tr>
  </DataTable>
</template>
