<script setup lang="ts">
/** A form that runs `action`, and keeps what was typed if that fails. Each fault is shown at the field it names. */
import { nextTick, useTemplateRef } from 'vue';
import { useAction } from '../composables/action';
import { provideFaults } from '../composables/fields';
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
  if (await submission.run()) return;
  await nextTick();
  const faulty = [...(form.value?.querySelectorAll<HTMLElement>('[aria-invalid=true]') ?? [])];
  for (const control of faulty) control.closest('details')?.setAttribute('open', '');
  faulty[0]?.focus();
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
