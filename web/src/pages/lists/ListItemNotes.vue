<script setup lang="ts">
import { computed } from 'vue';
import type { ListDetail } from '../../api/types';
import PinStanding from '../../components/PinStanding.vue';

const props = defineProps<{ item: ListDetail['items'][number] }>();
const pin = computed(() => {
  const { owner, name, version, installable, standing } = props.item;
  return standing && { owner, name, version: version ?? installable.latest ?? '', standing };
});
</script>

<template>
  <p v-if="item.note">
    <q>{{ item.note }}</q>
  </p>
  <!-- The card has the installable's own badges already. -->
  <PinStanding v-if="pin && pin.standing.remarks[0]?.state !== 'latest'" :pin :without="['broken', 'deprecated']" />
</template>
