<script setup lang="ts" generic="Reply extends Outcome">
/** A button that opens a `PreviewedForm` in a dialog. The slot holds the explanation and any fields. */
import { ref } from 'vue';
import ModalDialog from '../../components/ModalDialog.vue';
import type { Outcome, Step } from './outcomes';
import PreviewedForm from './PreviewedForm.vue';

defineOptions({ inheritAttrs: false });
const props = defineProps<{
  label: string;
  title: string;
  /** A step without fields has `null` for its inputs. */
  inputs: unknown;
  send: (step: Step) => Promise<Reply>;
  after: (reply: Reply) => unknown;
  message?: string;
}>();
const isOpen = ref(false);

async function finish(reply: Reply, close: () => void): Promise<void> {
  await props.after(reply);
  close();
}
</script>

<template>
  <button type="button" aria-haspopup="dialog" v-bind="$attrs" @click="isOpen = true">{{ label }}</button>
  <ModalDialog v-if="isOpen" v-slot="{ close }" :title @close="isOpen = false">
    <PreviewedForm :inputs :send :message :after="(reply) => finish(reply, close)" :submit="label">
      <slot />
      <template #buttons><button type="button" @click="close">Cancel</button></template>
    </PreviewedForm>
  </ModalDialog>
</template>
