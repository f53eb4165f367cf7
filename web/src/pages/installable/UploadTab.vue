<script setup lang="ts">
import { uploadRevision } from '../../api/transfers';
import type { Published } from '../../api/types';
import { useOnward } from '../../composables/onward';
import { viewPath } from '../../links';
import { useInstallable } from './context';
import MaintainersOnly from './MaintainersOnly.vue';
import UploadForm from './UploadForm.vue';

const onward = useOnward();
const { installable, reload } = useInstallable();

async function show(published: Published): Promise<void> {
  await onward.push(viewPath(published));
  await reload();
}
</script>

<template>
  <MaintainersOnly>
    <UploadForm
      class="readable"
      :target="[installable.id]"
      :send="(parts, transfer) => uploadRevision(installable, parts, transfer)"
      :after="show"
      :is-under-review="!!installable.review"
    >
      <p v-if="installable.type === 'suite'">
        You can also
        <RouterLink :to="{ path: '/suite-builder', query: { suite: `${installable.owner}/${installable.name}` } }"
          >pick the members from a search</RouterLink
        >.
      </p>
    </UploadForm>
  </MaintainersOnly>
</template>
