<script setup lang="ts">
import { shallowRef } from 'vue';
import { api, bodyOf } from '../../api/client';
import type { SecondFactor } from '../../api/types';
import ActionButton from '../../components/ActionButton.vue';
import ActionForm from '../../components/ActionForm.vue';
import DateText from '../../components/DateText.vue';
import ModalDialog from '../../components/ModalDialog.vue';

const props = defineProps<{ user: string }>();
const params = { path: { user: props.user } };
const factor = shallowRef<SecondFactor>();

async function open(): Promise<void> {
  factor.value = await bodyOf(api.GET('/users/{user}/second-factor', { params }));
}
</script>

<template>
  <ActionButton class="small" aria-haspopup="dialog" :action="open">Second factor</ActionButton>
  <ModalDialog v-if="factor" v-slot="{ close }" :title="`The second factor of ${user}`" @close="factor = undefined">
    <ActionForm
      v-if="factor.since"
      :action="() => api.DELETE('/users/{user}/second-factor', { params })"
      submit="Remove it"
      done="The second factor is removed."
      @done="close"
    >
      <p>
        It has been on since <DateText :value="factor.since" />. Recovery codes left: {{ factor.recoveryCodesLeft }}.
      </p>
      <p>
        Remove it only if you are sure that {{ user }} is the one who asks. Their sessions end, and the password alone
        will then open the account.
      </p>
      <p v-if="factor.requiredBy.length">
        With a password and no second factor, they are suspended in
        {{ factor.requiredBy.map(({ group }) => group).join(', ') }}.
      </p>
      <template #buttons><button type="button" @click="close">Cancel</button></template>
    </ActionForm>
    <template v-else>
      <p>{{ user }} has none.</p>
      <p><button @click="close">Close</button></p>
    </template>
  </ModalDialog>
</template>
