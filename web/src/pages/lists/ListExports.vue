<script setup lang="ts">
import { computed, ref } from 'vue';
import { useRouter } from 'vue-router';
import { api, API_URL, bodyOf } from '../../api/client';
import { saveAs } from '../../api/transfers';
import type { ListDetail } from '../../api/types';
import ActionButton from '../../components/ActionButton.vue';
import DialogButton from '../../components/DialogButton.vue';
import SelectField from '../../components/SelectField.vue';
import TextField from '../../components/TextField.vue';
import { me, myOwners } from '../../composables/shed';
import { fullName, isForGalaxy } from '../../format';
import { viewPath } from '../../links';

const props = defineProps<{ list: ListDetail }>();
const router = useRouter();
const owner = ref(myOwners.value.includes(props.list.owner) ? props.list.owner : (myOwners.value[0] ?? ''));
const name = ref(
  `suite_${
    props.list.title
      .toLowerCase()
      .match(/[a-z0-9]+/g)
      ?.join('_') ?? ''
  }`.slice(0, 80),
);
const leftOut = computed(() =>
  props.list.items.filter(
    ({ version, installable }) => !isForGalaxy(installable.type) || !(version ?? installable.latest),
  ),
);
const skip = computed(() => leftOut.value.length > 0);

async function publish(): Promise<void> {
  const body = { owner: owner.value, name: name.value.trim(), skipUninstallable: skip.value };
  const suite = await bodyOf(
    api.POST('/lists/{list}/suite', { params: { path: { list: String(props.list.id) } }, body }),
  );
  await router.push(viewPath(suite));
}
</script>

<template>
  <template v-if="list.items.length > leftOut.length">
    <DialogButton
      v-if="me"
      label="Publish as a suite"
      title="Publish it as a suite"
      :action="publish"
      done="Published."
    >
      <p>The suite is public, and pins each item as it is now. An existing suite of yours gets a new revision.</p>
      <SelectField v-model="owner" label="Owner" :options="myOwners" />
      <TextField v-model="name" label="Name" required autocapitalize="none" />
    </DialogButton>
    <ActionButton
      :action="() => saveAs(`${API_URL}/lists/${list.id}/tool-list?skipUninstallable=${skip}`, 'tools.yml')"
    >
      Download for Ephemeris
    </ActionButton>
    <p v-if="skip" class="muted small">Without {{ leftOut.map(fullName).join(', ') }}, which Galaxy cannot install.</p>
  </template>
</template>
