<script setup lang="ts">
import { computed, ref, watch } from 'vue';
import { api, bodyOf } from '../../api/client';
import { uploadFirstRevision } from '../../api/transfers';
import ActionForm from '../../components/ActionForm.vue';
import CheckField from '../../components/CheckField.vue';
import CopyBox from '../../components/CopyBox.vue';
import { useOnward } from '../../composables/onward';
import { about, myOwners } from '../../composables/shed';
import { useTitle } from '../../composables/title';
import { shellWord } from '../../format';
import { ownerPath, viewPath } from '../../links';
import type { NewRecord } from './new-record';
import NewRecordFields from './NewRecordFields.vue';
import UploadForm from './UploadForm.vue';

const onward = useOnward();
const record = ref<NewRecord>({ owner: myOwners.value[0] ?? '', name: '', type: 'tool', synopsis: '', tags: [] });
const body = computed(() => ({ ...record.value, name: record.value.name.trim() }));
const isBare = ref(false);
watch(
  () => record.value.type,
  (type) => (isBare.value ||= type === 'external'),
);
// The archive is sent for each check, so only what changes the outcome starts one.
const target = computed(() => {
  const { owner, name, type, synopsis } = body.value;
  return name && synopsis.trim() ? [owner, name, type] : undefined;
});

async function create(): Promise<void> {
  const created = await bodyOf(api.POST('/installables', { body: body.value }));
  await onward.push(viewPath(created, created.type === 'external' ? 'edit' : 'upload'));
}
useTitle(() => 'Publish');
</script>

<template>
  <h1>Publish</h1>
  <div class="with-aside">
    <section class="card stack">
      <h2>Something new</h2>
      <CheckField v-model="isBare">Without files: it is hosted elsewhere, or I will upload later</CheckField>
      <ActionForm
        v-if="isBare"
        :action="create"
        :submit="record.type === 'external' ? 'Create' : 'Create, then upload'"
      >
        <NewRecordFields v-model="record" />
      </ActionForm>
      <UploadForm
        v-else
        is-new
        :target
        :send="(parts, transfer) => uploadFirstRevision(body, parts, transfer)"
        :after="(published) => onward.push(viewPath(published))"
      >
        <NewRecordFields v-model="record" />
      </UploadForm>
    </section>
    <div class="stack">
      <section class="stack tight">
        <h2>A new revision</h2>
        <p>Open an installable, and choose its Upload tab. See those of:</p>
        <p class="row">
          <RouterLink v-for="owner in myOwners" :key="owner" class="badge" :to="ownerPath(owner)">{{
            owner
          }}</RouterLink>
        </p>
      </section>
      <section class="stack tight">
        <h2>A suite</h2>
        <p><RouterLink to="/suite-builder">Build a suite</RouterLink> from tools that are here already.</p>
      </section>
      <section class="stack tight">
        <h2>From git tags</h2>
        <p><RouterLink to="/account/sources">Add a source</RouterLink>, and each tag that you push is published.</p>
      </section>
      <section class="stack tight">
        <h2>From a terminal</h2>
        <CopyBox
          :text="`export SHED_URL=${shellWord(about.url)}\nshed login\nshed publish path/to/tool`"
          label="the commands"
        />
        <p class="muted small">For Planemo and CI, <RouterLink to="/account/tokens">make a token</RouterLink>.</p>
      </section>
    </div>
  </div>
</template>
