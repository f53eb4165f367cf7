<script setup lang="ts">
import { computed, ref } from 'vue';
import { api, at, bodyOf } from '../../api/client';
import { ApiError, asApiError } from '../../api/problems';
import type { Published } from '../../api/types';
import ActionButton from '../../components/ActionButton.vue';
import CheckField from '../../components/CheckField.vue';
import DialogButton from '../../components/DialogButton.vue';
import TextField from '../../components/TextField.vue';
import { useOnward } from '../../composables/onward';
import { counted, fullName, parseName } from '../../format';
import { viewPath } from '../../links';
import NameFields from '../installable/NameFields.vue';
import type { Step } from '../installable/outcomes';
import PreviewedForm from '../installable/PreviewedForm.vue';
import { catchUp, draft, forgetDraft, isBehind } from './draft';
import DraftMember from './DraftMember.vue';

const props = defineProps<{ reopen: () => Promise<void> }>();
const onward = useOnward();
const isOvertaken = ref(false);
/** The draft has this start if it does not follow its suite's head. */
const start = computed(() => (draft.value.target ? parseName(draft.value.source).version : undefined));

const inputs = computed(() => {
  const { target, planned, seen, members, version, isPrivate } = draft.value;
  const isWhole = members.length > 0 && (target ?? (planned.name.trim() && planned.synopsis.trim()));
  return isWhole ? [planned, seen?.version, members, version, isPrivate] : undefined;
});

async function request(step: Step, signal?: AbortSignal): Promise<Published> {
  const { target, planned, seen, members, version, isPrivate } = draft.value;
  const message = step.dryRun ? '' : draft.value.message;
  const revision = { ...step, members, version: version.trim() || undefined, message, public: !isPrivate };
  if (!target) {
    const body = { ...revision, ...planned, name: planned.name.trim(), mustBeNew: true };
    return bodyOf(api.POST('/suites', { body, signal }));
  }
  // The server compares `basedOn` with the latest, so a suite without one is compared here.
  const basedOn = seen?.isLatest ? seen.version : undefined;
  if (!basedOn && (await isBehind(draft.value))) throw new ApiError('suite-changed', '');
  const body = { ...revision, basedOn, from: start.value ?? seen?.version };
  return bodyOf(api.POST('/installables/{owner}/{name}/suite-revisions', { ...at(target), body, signal }));
}

async function send(step: Step, signal?: AbortSignal): Promise<Published> {
  try {
    return await request(step, signal);
  } catch (caught) {
    const error = asApiError(caught);
    if (error.code !== 'suite-changed') throw withoutLines(error);
    isOvertaken.value = true;
    const advice = 'Your draft is kept. Take in what has changed, and look at the result.';
    throw new ApiError(error.code, 'The suite has changed since you began, so nothing was published.', advice);
  }
}

/** The server finds a member's fault in the file that it writes for the suite, which the reader has never seen. */
function withoutLines(error: ApiError): ApiError {
  const { code, advice, findings } = error;
  if (!findings.some(({ line }) => line)) return error;
  return new ApiError(code, findings.map(({ message }) => message).join('\n'), advice);
}

async function takeIn(): Promise<void> {
  await catchUp();
  isOvertaken.value = false;
}

async function startOver(): Promise<void> {
  forgetDraft();
  await props.reopen();
}

async function leave(published: Published): Promise<void> {
  await onward.push(viewPath(published));
  forgetDraft();
}
</script>

<template>
  <PreviewedForm
    class="card"
    :inputs
    :send
    :after="leave"
    :is-new="!draft.target"
    :message="draft.message"
    :submit="draft.isPrivate ? 'Store it privately' : 'Publish the suite'"
  >
    <div class="row spread">
      <h2>{{ draft.target ? fullName(draft.target) : 'A new suite' }}</h2>
      <DialogButton class="small" label="Start over" title="Start over?" :action="startOver">
        <p>All that you have chosen and typed in this draft is dropped.</p>
      </DialogButton>
    </div>
    <p v-if="draft.target && start && draft.seen?.isLatest" class="notice tone-warn">
      This starts from {{ start }}, and may undo changes in the latest, {{ draft.seen.version }}.
      <RouterLink :to="{ query: { suite: fullName(draft.target) } }">Start from the latest</RouterLink>
    </p>
    <div v-if="draft.news" class="notice tone-info stack tight" role="status">
      <strong>The suite is at {{ draft.seen?.version }} now, and your draft has taken that in.</strong>
      <p v-for="line in draft.news" :key="line">{{ line }}</p>
    </div>
    <p class="muted" role="status">
      {{ draft.members.length ? counted(draft.members.length, 'member') : 'No members yet. Add some from the search.' }}
    </p>
    <ul v-if="draft.members.length" class="bare stack" aria-label="Members">
      <DraftMember v-for="member in draft.members" :key="fullName(member)" v-model="member.version" :member />
    </ul>
    <NameFields
      v-if="!draft.target"
      v-model:owner="draft.planned.owner"
      v-model:name="draft.planned.name"
      v-model:synopsis="draft.planned.synopsis"
    />
    <TextField v-model="draft.version" name="version" label="Suite version" hint="Optional. By default it counts up." />
    <TextField v-model="draft.message" name="message" label="Commit message" :rows="2" />
    <CheckField v-model="draft.isPrivate" name="public">Keep it private, for testing</CheckField>
    <template #buttons><ActionButton v-if="isOvertaken" :action="takeIn">Take in the changes</ActionButton></template>
  </PreviewedForm>
</template>
