<script setup lang="ts">
/** What a list's exports leave out, and the choice to leave out more. */
import { computed } from 'vue';
import type { ListDetail } from '../../api/types';
import CheckField from '../../components/CheckField.vue';
import { fullName } from '../../format';

const props = defineProps<{ list: ListDetail }>();
const skipDiscouraged = defineModel<boolean>({ required: true });
const uninstallable = computed(() => props.list.items.filter(({ obstacle }) => obstacle).map(fullName));
const discouraged = computed(() => props.list.items.filter(({ objection }) => objection).map(fullName));
const hasOthers = computed(() => uninstallable.value.length + discouraged.value.length < props.list.items.length);
</script>

<template>
  <p v-if="uninstallable.length" class="muted small">
    Without {{ uninstallable.join(', ') }}, which Galaxy cannot install.
  </p>
  <CheckField v-if="discouraged.length && hasOthers" v-model="skipDiscouraged" name="skipDiscouraged">
    Leave out what is advised against: {{ discouraged.join(', ') }}
  </CheckField>
</template>
