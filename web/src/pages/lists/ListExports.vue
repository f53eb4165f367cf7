<script setup lang="ts">
import { computed, ref } from 'vue';
import { api, API_URL, bodyOf } from '../../api/client';
import { saveAs } from '../../api/transfers';
import type { ListDetail, Published } from '../../api/types';
import ActionButton from '../../components/ActionButton.vue';
import SelectField from '../../components/SelectField.vue';
import TextField from '../../components/TextField.vue';
import { useOnward } from '../../composables/onward';
import { me, myOwners } from '../../composables/shed';
import { viewPath } from '../../links';
import type { Step } from '../installable/outcomes';
import PreviewedButton from '../installable/PreviewedButton.vue';
import SkippedItems from './SkippedItems.vue';

const props = defineProps<{ list: ListDetail }>();
const onward = useOnward();
const owner = ref(myOwners.value.includes(props.list.owner) ? props.list.owner : (myOwners.value[0] ?? ''));
const name = ref(
  `suite_${
    props.list.title
      .toLowerCase()
      .match(/[a-z0-9]+/g)
      ?.join('_') ?? ''
  }`.slice(0, 80),
);
const leftOut = computed(() => props.list.items.filter(({ obstacle }) => obstacle));
const skipDiscouraged = ref(false);
const skip = computed(() => leftOut.value.length > 0);

const request = computed(() => ({
  owner: owner.value,
  name: name.value.trim(),
  skipUninstallable: skip.value,
  skipDiscouraged: skipDiscouraged.value,
}));

function publish(step: Step): Promise<Published> {
  const body = { ...request.value, ...step };
  return bodyOf(api.POST('/lists/{list}/suite', { params: { path: { list: String(props.list.id) } }, body }));
}
</script>

<template>
  <template v-if="list.items.length > leftOut.length">
    <PreviewedButton
      v-if="me"
      label="Publish as a suite"
      title="Publish it as a suite"
      :inputs="request"
      :send="publish"
      :after="(suite) => onward.push(viewPath(suite))"
    >
      <p>
        The suite pins each item as it is now. An existing suite of yours gets a new revision, with only these members.
      </p>
      <SelectField v-model="owner" name="owner" label="Owner" :options="myOwners" />
      <TextField v-model="name" name="name" label="Name" required autocapitalize="none" />
    </PreviewedButton>
    <ActionButton
      :action="
        () =>
          saveAs(
            `${API_URL}/lists/${list.id}/tool-list?skipUninstallable=${skip}&skipDiscouraged=${skipDiscouraged}`,
            'tools.yml',
          )
      "
    >
      Download for Ephemeris
    </ActionButton>
    <SkippedItems v-model="skipDiscouraged" :list />
  </template>
</template>
