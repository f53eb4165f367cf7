<script setup lang="ts">
import { ref } from 'vue';
import { api, bodyOf } from '../../api/client';
import ActionForm from '../../components/ActionForm.vue';
import CheckField from '../../components/CheckField.vue';
import WhenLoaded from '../../components/WhenLoaded.vue';
import { useLoad } from '../../composables/load';

const props = defineProps<{ user: string }>();
const requireVersionBump = ref(false);
const settings = useLoad(
  () => props.user,
  async (name) => {
    const owner = await bodyOf(api.GET('/owners/{owner}', { params: { path: { owner: name } } }));
    requireVersionBump.value = owner.requireVersionBump;
    return owner;
  },
);

async function save(): Promise<void> {
  const body = { requireVersionBump: requireVersionBump.value };
  await api.PATCH('/users/{user}/settings', { params: { path: { user: props.user } }, body });
}
</script>

<template>
  <WhenLoaded :of="settings">
    <ActionForm class="card readable" :action="save" submit="Save" done="Saved.">
      <CheckField v-model="requireVersionBump" name="requireVersionBump">
        In all your installables, refuse uploads that change a tool but not its version
      </CheckField>
    </ActionForm>
  </WhenLoaded>
</template>
