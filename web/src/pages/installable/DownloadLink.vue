<script setup lang="ts">
import { computed } from 'vue';
import { revisionUrl, saveAs } from '../../api/transfers';
import type { Pin } from '../../api/types';
import ActionButton from '../../components/ActionButton.vue';
import { about } from '../../composables/shed';

const props = defineProps<{ revision: Pin; part: string; query?: string }>();
const url = computed(() => revisionUrl(props.revision, props.part) + (props.query ?? ''));
const fileName = computed(() =>
  props.part === 'signature' ? `${props.revision.name}.asc` : (props.part.split('/').at(-1) ?? ''),
);
</script>

<template>
  <!-- A link cannot carry the credential. -->
  <a
    v-if="revision.public && !about.requireLogin"
    class="button small"
    :href="url"
    :download="part === 'signature' ? fileName : ''"
    ><slot
  /></a>
  <ActionButton v-else class="small" :action="() => saveAs(url, fileName)"><slot /></ActionButton>
</template>
