<script setup lang="ts">
/** A button that asks first. The slot holds the explanation and any fields. */
import { ref } from 'vue';
import ActionForm from './ActionForm.vue';
import ModalDialog from './ModalDialog.vue';

defineOptions({ inheritAttrs: false });
defineProps<{ label: string; title: string; action: () => Promise<unknown>; done?: string }>();
const isOpen = ref(false);
</script>

<template>
  <button type="button" aria-haspopup="dialog" v-bind="$attrs" @click="isOpen = true">{{ label }}</button>
  <ModalDialog v-if="isOpen" v-slot="{ close }" :title @close="isOpen = false">
    <ActionForm :action :submit="label" :done @done="close">
      <slot />
      <template #buttons><button type="button" @click="close">Cancel</button></template>
    </ActionForm>
  </ModalDialog>
</template>
