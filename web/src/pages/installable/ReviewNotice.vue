<script setup lang="ts">
import { computed, ref } from 'vue';
import { api, at } from '../../api/client';
import ActionButton from '../../components/ActionButton.vue';
import DialogButton from '../../components/DialogButton.vue';
import TextField from '../../components/TextField.vue';
import { me } from '../../composables/shed';
import { viewPath } from '../../links';
import ApproveButton from './ApproveButton.vue';
import { useInstallable } from './context';

const { installable, revisions, reload, tabPath } = useInstallable();
const reason = ref('');
const held = computed(() => revisions.value.filter((each) => each.held && !each.quarantined).toReversed());

async function resubmit(): Promise<void> {
  await api.POST('/reviews/{owner}/{name}/resubmit', at(installable.value));
  await reload();
}

async function reject(): Promise<void> {
  await api.POST('/reviews/{owner}/{name}/reject', { ...at(installable.value), body: { reason: reason.value } });
  await reload();
}
</script>

<template>
  <div class="notice row spread" :class="installable.review === 'rejected' ? 'tone-bad' : 'tone-info'">
    <div class="stack tight">
      <p v-if="installable.review === 'rejected'">
        <strong>Rejected.</strong> <q>{{ installable.reviewNote }}</q>
      </p>
      <p v-else><strong>Under review.</strong> Only its maintainers see it, until a site admin approves it.</p>
      <p v-if="held.length">
        Held for approval:
        <template v-for="(each, index) in held" :key="each.version"
          >{{ index ? ', ' : '' }}<RouterLink :to="viewPath(each)">{{ each.version }}</RouterLink></template
        >.
      </p>
      <p v-else-if="installable.review === 'rejected' && revisions.length">
        Asking for another look submits the rejected revisions again, unless a
        <RouterLink :to="tabPath('upload')">mended archive</RouterLink> has taken their place.
      </p>
      <p v-else-if="revisions.length">
        No revision is held for approval. Its maintainers can
        <RouterLink :to="tabPath('upload')">upload another</RouterLink>, or
        <RouterLink :to="tabPath('versions')">submit a private one</RouterLink>.
      </p>
    </div>
    <div v-if="me?.siteAdmin" class="row">
      <ApproveButton :held />
      <DialogButton class="small danger" label="Reject" title="Reject it?" :action="reject" done="Rejected.">
        <p>Its revisions are no longer held for approval. Its maintainers can mend them, and ask for another look.</p>
        <TextField v-model="reason" name="reason" label="Reason" hint="For its maintainers." :rows="3" required />
      </DialogButton>
    </div>
    <ActionButton v-else-if="installable.review === 'rejected'" class="small" :action="resubmit" done="Sent.">
      Ask for another look
    </ActionButton>
  </div>
</template>
