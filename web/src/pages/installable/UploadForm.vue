<script setup lang="ts">
/** An archive with what is asked for it, and its dry run. The slot holds what comes before the archive. */
import { computed, reactive, ref, shallowRef, watch } from 'vue';
import { ApiError } from '../../api/problems';
import type { Transfer, UploadParts } from '../../api/transfers';
import type { Published } from '../../api/types';
import CheckField from '../../components/CheckField.vue';
import ErrorNotice from '../../components/ErrorNotice.vue';
import FileField from '../../components/FileField.vue';
import TextField from '../../components/TextField.vue';
import { about } from '../../composables/shed';
import { formatSize } from '../../format';
import DropZone from './DropZone.vue';
import type { Step } from './outcomes';
import PreviewedForm from './PreviewedForm.vue';

const props = defineProps<{
  /** The dry run is repeated when the JSON of the target changes. It waits while that is undefined. */
  target: object | undefined;
  send: (parts: UploadParts, transfer: Transfer) => Promise<Published>;
  after: (published: Published) => unknown;
  isUnderReview?: boolean;
  isNew?: boolean;
}>();
const [archive, signature] = [shallowRef<File>(), shallowRef<File>()];
const fields = reactive({ version: '', message: '', isPrivate: false });
const refusal = shallowRef<ApiError>();
const progress = ref<number>();

// A file has no JSON, so the choices are counted. The message is left out, because each check sends the archive again.
const choices = ref(0);
watch([archive, signature], () => choices.value++, { flush: 'sync' });
const inputs = computed(
  () => archive.value && props.target && [props.target, choices.value, fields.version.trim(), fields.isPrivate],
);

function choose(file: File): void {
  const limit = about.value.limits.uploadBytes;
  if (file.size > limit) refuse(`${file.name} is too large. This shed takes up to ${formatSize(limit)}.`);
  else [archive.value, refusal.value] = [file, undefined];
}

function refuse(reason: string): void {
  [archive.value, refusal.value] = [undefined, new ApiError('not-an-archive', reason)];
}

function upload({ dryRun, preview }: Step, signal?: AbortSignal): Promise<Published> {
  const parts = {
    version: fields.version.trim(),
    message: dryRun ? '' : fields.message,
    public: String(!fields.isPrivate),
    dryRun: String(dryRun),
    preview,
    signature: signature.value,
    archive: archive.value as File,
  };
  progress.value = 0;
  return props
    .send(parts, { signal, onProgress: (sent) => (progress.value = sent) })
    .finally(() => (progress.value = undefined));
}
</script>

<template>
  <PreviewedForm
    :inputs
    :send="upload"
    :after
    :is-new
    :message="fields.message"
    :submit="fields.isPrivate ? 'Upload privately' : isUnderReview ? 'Submit for review' : 'Publish'"
  >
    <slot />
    <DropZone :file="archive" @choose="choose" @refuse="refuse" />
    <ErrorNotice :error="refusal" />
    <div class="fields">
      <TextField
        v-model="fields.version"
        name="version"
        label="Version"
        hint="Optional. By default, the highest tool version."
      />
      <FileField v-model="signature" name="signature" label="GPG signature (optional)" />
    </div>
    <TextField v-model="fields.message" name="message" label="Commit message" :rows="3" />
    <CheckField v-model="fields.isPrivate" name="public"
      >Keep it private, for testing. A public revision can never be changed or deleted.</CheckField
    >
    <label v-if="progress !== undefined && progress < 1" class="muted">
      Sending, {{ Math.round(progress * 100) }}%
      <progress :value="progress" />
    </label>
  </PreviewedForm>
</template>
