<script setup lang="ts">
import { ref } from 'vue';
import { useRoute } from 'vue-router';
import { api, at, bodyOf } from '../../api/client';
import type { Published, RevisionSummary } from '../../api/types';
import DialogButton from '../../components/DialogButton.vue';
import TextField from '../../components/TextField.vue';
import { useOnward } from '../../composables/onward';
import { viewPath } from '../../links';
import { useInstallable } from './context';
import { useFollowVersions } from './follow-version';
import type { Step } from './outcomes';
import PreviewedButton from './PreviewedButton.vue';

const props = defineProps<{ revision: RevisionSummary }>();
const { installable, reload, tabPath } = useInstallable();
const [route, onward, follow] = [useRoute(), useOnward(), useFollowVersions()];
const newMessage = ref<string>();

function release(step: Step): Promise<Published> {
  const body = { ...step, message: step.dryRun ? undefined : newMessage.value };
  return bodyOf(api.POST('/installables/{owner}/{name}/revisions/{version}/release', { ...at(props.revision), body }));
}

function showReleased({ version }: Published): Promise<void> {
  return follow([{ heldAs: props.revision.version, version }]);
}

async function discard(): Promise<void> {
  const { owner, name, version } = props.revision;
  await api.DELETE('/installables/{owner}/{name}/revisions/{version}', at(props.revision));
  await onward.replace(route.params.version === version ? viewPath({ owner, name }, 'versions') : tabPath('versions'));
  await reload();
}
</script>

<template>
  <template v-if="!revision.quarantined">
    <PreviewedButton
      v-if="!installable.review"
      class="small primary"
      label="Make public"
      :title="`Make ${revision.version} public?`"
      :message="newMessage"
      :inputs="null"
      :send="release"
      :after="showReleased"
    >
      <p>This is final: a public revision can be yanked, but never changed or deleted.</p>
      <TextField
        :model-value="newMessage ?? revision.message"
        name="message"
        label="Commit message"
        hint="It becomes public too."
        :rows="2"
        :required="revision.message !== ''"
        @update:model-value="newMessage = $event"
      />
    </PreviewedButton>
    <PreviewedButton
      v-else-if="!revision.held"
      class="small primary"
      label="Submit for review"
      :title="`Submit ${revision.version} for review?`"
      :inputs="null"
      :send="release"
      :after="showReleased"
    >
      <p>If a site admin approves it, it is public for good, with its commit message.</p>
    </PreviewedButton>
    <DialogButton
      class="small danger"
      label="Discard"
      :title="`Discard ${revision.version}?`"
      :action="discard"
      :done="`Discarded ${revision.version}.`"
    >
      <p>The revision is deleted for good.</p>
    </DialogButton>
  </template>
</template>
