<script setup lang="ts">
import { reactive, ref } from 'vue';
import { useRouter } from 'vue-router';
import { api, bodyOf } from '../../api/client';
import type { InstallableType } from '../../api/types';
import ActionForm from '../../components/ActionForm.vue';
import CopyBox from '../../components/CopyBox.vue';
import SelectField from '../../components/SelectField.vue';
import { about, myOwners } from '../../composables/shed';
import { useTitle } from '../../composables/title';
import { shellWord, TYPE_NAMES } from '../../format';
import { ownerPath, viewPath } from '../../links';
import NameFields from './NameFields.vue';
import TagsField from './TagsField.vue';

const router = useRouter();
const body = reactive({
  owner: myOwners.value[0] ?? '',
  name: '',
  synopsis: '',

  tags: [] as string[],
});
const type = ref<InstallableType>('tool');

async function create(): Promise<void> {
  const created = await bodyOf(
    api.POST('/installables', { body: { ...body, name: body.name.trim(), type: type.value } }),
  );
  await router.push(viewPath(created, created.type === 'external' ? 'edit' : 'upload'));
}
useTitle(() => 'Publish');
</script>

<template>
  <h1>Publish</h1>
  <div class="with-aside">
    <ActionForm class="card" :action="create" submit="Create, then upload">
      <h2>Something new</h2>
      <NameFields v-model:owner="body.owner" v-model:name="body.name" v-model:synopsis="body.synopsis" />
      <div class="fields">
        <SelectField v-model="type" label="Type" :options="TYPE_NAMES" />
        <TagsField v-model="body.tags" />
      </div>
    </ActionForm>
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
