<script setup lang="ts">
import { ref } from 'vue';
import { api, at } from '../../api/client';
import ActionButton from '../../components/ActionButton.vue';
import DialogButton from '../../components/DialogButton.vue';
import TextField from '../../components/TextField.vue';
import { me } from '../../composables/shed';
import { useInstallable } from './context';

const { installable, reload } = useInstallable();
const reason = ref('');

async function send(action: 'approve' | 'resubmit'): Promise<void> {
  await api.POST(`/reviews/{owner}/{name}/${action}`, at(installable.value));
  await reload();
}

async function reject(): Promise<void> {
  await api.POST('/reviews/{owner}/{name}/reject', { ...at(installable.value), body: { reason: reason.value } });
  await reload();
}
</script>

<template>
  <div class="notice row spread" :class="installable.review === 'rejected' ? 'tone-bad' : 'tone-info'">
    <p v-if="installable.review === 'rejected'">
      <strong>Rejected.</strong> <q>{{ installable.reviewNote }}</q>
    </p>
    <p v-else><strong>Under review.</strong> Only its maintainers see it, until a site admin approves it.</p>
    <div v-if="me?.siteAdmin" class="row">
      <DialogButton class="small" label="Approve" title="Approve it?" :action="() => send('approve')" done="Approved.">
        <p>It becomes public for good, with the revisions that were held for it. Later ones need no review.</p>
      </DialogButton>
      <DialogButton class="small danger" label="Reject" title="Reject it?" :action="reject" done="Rejected.">
        <TextField v-model="reason" label="Reason" hint="For its maintainers." :rows="3" required />
      </DialogButton>
    </div>
    <ActionButton
      v-else-if="installable.review === 'rejected'"
      class="small"
      :action="() => send('resubmit')"
      done="Sent."
    >
      Ask for another look
    </ActionButton>
  </div>
</template>
