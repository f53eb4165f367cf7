<script setup lang="ts">
/** A form that runs `action`, and keeps what was typed if that fails. Each fault is shown at the field it names. */
import { useTemplateRef } from 'vue';
import { useAction } from '../composables/action';
import { focusFirstFault, provideFaults } from '../composables/fields';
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
const unclaimed = provideFaults(() => submission.error);
const form = useTemplateRef<HTMLFormElement>('form');

async function send(): Promise<void> {
  if (!(await submission.run())) await focusFirstFault(form.value);
}
</script>

<template>
  <form ref="form" class="stack" @submit.prevent="send">
    <slot />
    <ErrorNotice :error="unclaimed" />
    <div class="row">
      <button class="primary" :aria-disabled="submission.busy">{{ submit }}</button>
      <slot name="buttons" />
    </div>
  </form>
</template>
