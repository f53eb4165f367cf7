<script setup lang="ts">
/** For what needs no confirmation. */
import { useAction } from '../composables/action';
import { announce } from '../composables/toast';
import ErrorNotice from './ErrorNotice.vue';
import ModalDialog from './ModalDialog.vue';

defineOptions({ inheritAttrs: false });
const props = defineProps<{ action: () => Promise<unknown>; done?: string }>();

const click = useAction(async () => {
  const { done } = props;
  await props.action();
  if (done) announce(done);
});
</script>

<template>
  <button type="button" v-bind="$attrs" :aria-disabled="click.busy" @click="click.run"><slot /></button>
  <ModalDialog v-if="click.error" v-slot="{ close }" title="That did not work" @close="click.error = undefined">
    <ErrorNotice :error="click.error" />
    <p><button @click="close">Close</button></p>
  </ModalDialog>
</template>
