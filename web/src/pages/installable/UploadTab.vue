<script setup lang="ts">
import { computed, reactive, ref, shallowRef, watch } from 'vue';
import { useRouter } from 'vue-router';
import { ApiError } from '../../api/problems';
import { uploadRevision } from '../../api/transfers';
import type { Published } from '../../api/types';
import CheckField from '../../components/CheckField.vue';
import ErrorNotice from '../../components/ErrorNotice.vue';
import FileField from '../../components/FileField.vue';
import TextField from '../../components/TextField.vue';
import { about } from '../../composables/shed';
import { formatSize } from '../../format';
import { viewPath } from '../../links';
import { useInstallable } from './context';
import DropZone from './DropZone.vue';
import MaintainersOnly from './MaintainersOnly.vue';
import type { Step } from './outcomes';
import PreviewedForm from './PreviewedForm.vue';

const router = useRouter();
const { installable, reload } = useInstallable();
const [archive, signature] = [shallowRef<File>(), shallowRef<File>()];
const fields = reactive({ version: '', message: '', isPrivate: false });
const refusal = shallowRef<ApiError>();
const progress = ref<number>();

// A file has no JSON, so the choices are counted. The message is left out, because each check sends the archive again.
const choices = ref(0);
watch([archive, signature], () => choices.value++, { flush: 'sync' });
const inputs = computed(() => archive.value && [choices.value, fields.version.trim(), fields.isPrivate]);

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
    message: fields.message,
    public: String(!fields.isPrivate),
    dryRun: String(dryRun),
    preview,
    signature: signature.value,
    archive: archive.value as File,
  };
  progress.value = 0;
  return uploadRevision(installable.value, parts, { signal, onProgress: (sent) => (progress.value = sent) }).finally(
    () => (progress.value = undefined),
  );
}

async function show(published: Published): Promise<void> {
  await router.push(viewPath(published));
  await reload();
}
</script>

<template>
  <MaintainersOnly>
    <PreviewedForm
      class="readable"
      :inputs
      :send="upload"
      :after="show"
      :submit="fields.isPrivate ? 'Upload privately' : installable.review ? 'Submit for review' : 'Publish'"
    >
      <p v-if="installable.type === 'suite'">
        You can also
        <RouterLink :to="{ path: '/suite-builder', query: { suite: `${installable.owner}/${installable.name}` } }"
          >pick the members from a search</RouterLink
        >.
      </p>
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
  </MaintainersOnly>
</template>
