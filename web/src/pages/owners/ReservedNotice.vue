<script setup lang="ts">
/** For a group without members, which only an import makes. */
import { ref } from 'vue';
import { api } from '../../api/client';
import DialogButton from '../../components/DialogButton.vue';
import TextField from '../../components/TextField.vue';
import { me } from '../../composables/shed';

const props = defineProps<{ owner: string; reload: () => Promise<void> }>();
const user = ref('');

async function handOver(): Promise<void> {
  const body = { controller: user.value.trim() };
  await api.PUT('/owners/{owner}/controller', { params: { path: { owner: props.owner } }, body });
  await props.reload();
}
</script>

<template>
  <div class="notice tone-info row spread">
    <p><strong>Reserved.</strong> This name came from another shed. If it is yours, ask a site admin for it.</p>
    <DialogButton
      v-if="me?.siteAdmin"
      class="small"
      label="Hand over"
      :title="`Hand over ${owner}?`"
      :action="handOver"
      done="Handed over."
    >
      <p>The user becomes its admin. Imports will no longer update what it has, and this cannot be undone.</p>
      <TextField v-model="user" name="controller" label="User" required />
    </DialogButton>
  </div>
</template>
