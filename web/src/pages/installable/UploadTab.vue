<script setup lang="ts">
import { reactive, ref, shallowRef, watch } from 'vue';
import { useRouter } from 'vue-router';
import { ApiError, asApiError } from '../../api/problems';
import { uploadRevision } from '../../api/transfers';
import type { Published } from '../../api/types';
import ActionForm from '../../components/ActionForm.vue';
import CheckField from '../../components/CheckField.vue';
import ErrorNotice from '../../components/ErrorNotice.vue';
import FileField from '../../components/FileField.vue';
import TextField from '../../components/TextField.vue';
import { about } from '../../composables/shed';
import { announce } from '../../composables/toast';
import { formatSize } from '../../format';
import { viewPath } from '../../links';
import { useInstallable } from './context';
import DropZone from './DropZone.vue';
import DryRunReport from './DryRunReport.vue';
import MaintainersOnly from './MaintainersOnly.vue';

const router = useRouter();
const { installable, reload } = useInstallable();
const [archive, signature] = [shallowRef<File>(), shallowRef<File>()];
const fields = reactive({ version: '', message: '', isPrivate: false });
const progress = ref<number>();
const outcome = shallowRef<Published | ApiError>();
let latestCheck = 0;

async function upload(dryRun: boolean): Promise<Published> {
  const limit = about.value.limits.uploadBytes;
  if (!archive.value) throw new Error('Choose a tar file first.');
  if (archive.value.size > limit) throw new Error(`This shed takes archives of up to ${formatSize(limit)}.`);
  const parts = {
    version: fields.version.trim(),
    message: fields.message,
    public: String(!fields.isPrivate),
    dryRun: String(dryRun),
    signature: signature.value,
    archive: archive.value,
  };
  progress.value = 0;
  return uploadRevision(installable.value, parts, (sent) => (progress.value = sent)).finally(
    () => (progress.value = undefined),
  );
}

async function check(): Promise<void> {
  if (!archive.value) return;
  const turn = ++latestCheck;
  outcome.value = undefined;
  const result = await upload(true).catch(asApiError);
  if (turn === latestCheck) outcome.value = result;
}

async function publish(): Promise<void> {
  const published = await upload(false);
  announce(
    published.outcome === 'unchanged' ? `It is already here, as ${published.version}.` : `Stored ${published.version}.`,
  );
  await router.push(viewPath(published));
  await reload();
}

function refuse(reason: string): void {
  outcome.value = new ApiError('not-an-archive', reason);
}

watch([archive, signature, () => fields.isPrivate], check);
// The report was about another version.
watch(
  () => fields.version,
  () => (outcome.value = undefined),
);
</script>

<template>
  <MaintainersOnly>
    <ActionForm class="readable" :action="publish" :submit="fields.isPrivate ? 'Upload privately' : 'Publish'">
      <p v-if="installable.type === 'suite'">
        You can also
        <RouterLink :to="{ path: '/suite-builder', query: { suite: `${installable.owner}/${installable.name}` } }"
          >pick the members from a search</RouterLink
        >.
      </p>
      <DropZone :file="archive" @choose="archive = $event" @refuse="refuse" />
      <div class="fields">
        <TextField v-model="fields.version" label="Version" hint="Optional. By default, the highest tool version." />
        <FileField v-model="signature" label="GPG signature (optional)" />
      </div>
      <TextField v-model="fields.message" label="Commit message" :rows="3" />
      <CheckField v-model="fields.isPrivate"
        >Keep it private, for testing. A public revision can never be changed or deleted.</CheckField
      >
      <label v-if="progress !== undefined" class="muted">
        {{ progress < 1 ? `Sending, ${Math.round(progress * 100)}%` : 'Checking…' }}
        <progress :value="progress" />
      </label>
      <ErrorNotice v-if="outcome instanceof ApiError" :error="outcome" />
      <DryRunReport v-else-if="outcome" :report="outcome" />
      <template #buttons><button v-if="archive" type="button" @click="check">Check again</button></template>
    </ActionForm>
  </MaintainersOnly>
</template>
