<script setup lang="ts">
import { useRouter } from 'vue-router';
import { api, at, bodyOf } from '../../api/client';
import type { Revision } from '../../api/types';
import DialogButton from '../../components/DialogButton.vue';
import { viewPath } from '../../links';
import { useInstallable } from './context';

const props = defineProps<{ revision: Revision }>();
const { reload } = useInstallable();
const router = useRouter();

async function release(): Promise<void> {
  const released = await bodyOf(
    api.POST('/installables/{owner}/{name}/revisions/{version}/release', at(props.revision)),
  );
  // A provisional version may have changed.
  await router.replace(viewPath(released));
  await reload();
}

async function discard(): Promise<void> {
  await api.DELETE('/installables/{owner}/{name}/revisions/{version}', at(props.revision));
  await router.replace(viewPath({ ...props.revision, version: null }, 'versions'));
  await reload();
}
</script>

<template>
  <DialogButton
    class="small primary"
    label="Make public"
    :title="`Make ${revision.version} public?`"
    :action="release"
    done="It is public."
  >
    <p>This is final: a public revision can be yanked, but never changed or deleted.</p>
  </DialogButton>
  <DialogButton
    class="small danger"
    label="Discard"
    :title="`Discard ${revision.version}?`"
    :action="discard"
    done="Discarded."
  >
    <p>The revision is deleted for good.</p>
  </DialogButton>
</template>
