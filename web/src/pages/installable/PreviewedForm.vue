<script setup lang="ts" generic="Reply extends Outcome">
/** A form for a lasting step. It shows the server's dry run, and asks the server to do just that. */
import { computed, onScopeDispose, useTemplateRef, watch } from 'vue';
import ErrorNotice from '../../components/ErrorNotice.vue';
import { useAction } from '../../composables/action';
import { focusFirstFault, provideFaults } from '../../composables/fields';
import { useLoad } from '../../composables/load';
import { announce } from '../../composables/toast';
import DryRunReport from './DryRunReport.vue';
import { type Outcome, type Step, whatHappened } from './outcomes';

const TYPING_PAUSE_MS = 500;

const props = defineProps<{
  /** The dry run is repeated when the JSON of the inputs changes. It waits while they are undefined. */
  inputs: unknown;
  /** The signal ends a dry run that is no longer wanted. */
  send: (step: Step, signal?: AbortSignal) => Promise<Reply>;
  /** This follows a real request that has succeeded. */
  after: (reply: Reply) => unknown;
  submit: string;
  /** The real request sends this commit message. The dry run must not, so that it shows an earlier upload's. */
  message?: string;
  /** The step creates the installable. */
  isNew?: boolean;
}>();

let running: AbortController | undefined;

async function rehearse(inputs: unknown): Promise<Reply | undefined> {
  const isFirst = !running;
  running?.abort();
  if (inputs === undefined) return undefined;
  const { signal } = (running = new AbortController());
  if (!isFirst) await new Promise((resume) => setTimeout(resume, TYPING_PAUSE_MS));
  signal.throwIfAborted();
  return props.send({ dryRun: true }, signal);
}

const dryRun = useLoad(() => props.inputs, rehearse);
const report = computed(() => (dryRun.busy || dryRun.error ? undefined : dryRun.data));

const submission = useAction(async () => {
  const { send, after } = props;
  const reply = await send({ dryRun: false, preview: report.value?.preview });
  announce(whatHappened(reply));
  await after(reply);
});
const isOvertaken = computed(() => submission.error?.code === 'preview-changed');
const unclaimed = provideFaults(() => dryRun.error ?? (isOvertaken.value ? undefined : submission.error));
const form = useTemplateRef<HTMLFormElement>('form');

async function confirm(): Promise<void> {
  if (!report.value || submission.busy) return;
  if (await submission.run()) return;
  await focusFirstFault(form.value);
  // After any failure, what is on screen may no longer be what would happen.
  await dryRun.reload();
}

watch(
  () => JSON.stringify(props.inputs),
  () => (submission.error = undefined),
);
onScopeDispose(() => running?.abort());
</script>

<template>
  <form ref="form" class="stack" @submit.prevent="confirm">
    <slot />
    <p v-if="isOvertaken" class="notice tone-warn" role="alert">
      <strong>Nothing was done,</strong> because something has changed since the check. Look at it again.
    </p>
    <div v-if="inputs !== undefined && !dryRun.error" class="stack tight" role="status">
      <DryRunReport v-if="report" :report :message :is-new />
      <p v-else class="muted">Checking…</p>
    </div>
    <ErrorNotice :error="unclaimed" />
    <div class="row">
      <button class="primary" :aria-disabled="!report || submission.busy">{{ submit }}</button>
      <button v-if="dryRun.error" type="button" @click="dryRun.reload">Check again</button>
      <slot name="buttons" />
    </div>
  </form>
</template>
