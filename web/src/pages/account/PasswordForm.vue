<script setup lang="ts">
/** A form that sends a password, and shows a field for the second factor once the shed has asked for it. */
import { type ComponentPublicInstance, nextTick, ref, useTemplateRef } from 'vue';
import { asApiError } from '../../api/problems';
import ActionForm from '../../components/ActionForm.vue';
import { announce } from '../../composables/toast';
import CodeField from './CodeField.vue';

const props = defineProps<{ action: (code: string | undefined) => Promise<unknown>; submit: string; done?: string }>();
const [isAsked, code] = [ref(false), ref('')];
const field = useTemplateRef<ComponentPublicInstance>('field');

async function send(): Promise<void> {
  try {
    await props.action(isAsked.value ? code.value : undefined);
    [isAsked.value, code.value] = [false, ''];
    if (props.done) announce(props.done);
  } catch (error) {
    const refusal = asApiError(error).code;
    // The name may have been changed to that of someone without a factor.
    if (refusal === 'wrong-password') isAsked.value = false;
    if (isAsked.value || refusal !== 'code-required') throw error;
    isAsked.value = true;
    await nextTick();
    (field.value?.$el as HTMLElement | undefined)?.querySelector('input')?.focus();
  }
}
</script>

<template>
  <ActionForm :action="send" :submit>
    <slot />
    <CodeField v-if="isAsked" ref="field" v-model="code" />
  </ActionForm>
</template>
