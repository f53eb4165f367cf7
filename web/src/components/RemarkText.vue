<script setup lang="ts">
/** The message of a remark, in which the revision that caused it is a link. */
import { computed } from 'vue';
import { fullName } from '../format';
import { viewPath } from '../links';
import type { Remark } from '../standing';

const props = defineProps<{ remark: Remark }>();
const parts = computed(() => {
  const { message, cause } = props.remark;
  const name = cause ? `${fullName(cause)}@${cause.version}` : '';
  const start = cause ? message.indexOf(name) : 0;
  return { before: message.slice(0, start), name, after: message.slice(start + name.length) };
});
</script>

<template>
  {{ parts.before }}<RouterLink v-if="remark.cause" :to="viewPath(remark.cause)">{{ parts.name }}</RouterLink
  >{{ parts.after }}
</template>
