<script setup lang="ts">
import { api, at, bodyOf } from '../../api/client';
import type { Published, Revision } from '../../api/types';
import { useOnward } from '../../composables/onward';
import { viewPath } from '../../links';
import { useInstallable } from '../installable/context';
import type { Step } from '../installable/outcomes';
import PreviewedButton from '../installable/PreviewedButton.vue';

const props = defineProps<{ revision: Revision }>();
const onward = useOnward();
const { installable } = useInstallable();

function send(step: Step): Promise<Published> {
  const { revision } = props;
  // A page that shows the latest means the latest, even if another has come since it was loaded.
  const from = revision.version === installable.value.latest ? 'latest' : revision.version;
  const body = { ...step, from, public: revision.public || revision.held };
  return bodyOf(api.POST('/installables/{owner}/{name}/suite-revisions/refresh', { ...at(revision), body }));
}
</script>

<template>
  <PreviewedButton
    class="small primary"
    label="Refresh pins"
    title="Refresh the pins?"
    :inputs="null"
    :send
    :after="(refreshed) => onward.push(viewPath(refreshed))"
  >
    <p>Each member that is behind moves to its latest, in a new revision of the suite.</p>
  </PreviewedButton>
</template>
