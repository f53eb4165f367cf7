<script setup lang="ts">
/** A form that runs `action`, and keeps what was typed if that fails. */
import { useAction } from '../composables/action';
import { announce } from '../composables/toast';
import ErrorNotice from './ErrorNotice.vue';

const props = defineProps<{ action: () => Promise<unknown>; submit: string; done?: string }>();
const emit = defineEmits<{ done: [] }>();

const submission = useAction(async () => {
  const { done } = props;
  await props.action();
  if (done) announce(done);
  emit('done');
});
</script>

<template>
  <form class="stack" @submit.prevent="submission.run">
    <slot />
    <ErrorNotice :error="submission.error" />
    <div class="row">
      <button class="primary" :aria-disabled="submission.busy">{{ submit }}</button>
      <slot name="buttons" />
    </div>
  </form>
</template>
