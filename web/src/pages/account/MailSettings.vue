<script setup lang="ts">
/** The address and the notices, on a shed that sends mail. A new address counts only once it is verified. */
import { reactive, ref } from 'vue';
import { api, bodyOf } from '../../api/client';
import { faultAt } from '../../api/problems';
import type { Mailbox, Me } from '../../api/types';
import ActionForm from '../../components/ActionForm.vue';
import CheckField from '../../components/CheckField.vue';
import DateText from '../../components/DateText.vue';
import TextField from '../../components/TextField.vue';
import WhenLoaded from '../../components/WhenLoaded.vue';
import { useLoadOnce } from '../../composables/load';
import { about } from '../../composables/shed';
import OperatorContact from './OperatorContact.vue';

type Notice = Mailbox['muted'][number];

const props = defineProps<{ account: Me }>();
const params = { path: { user: props.account.name } };
const { requireReview } = about.value;
const notices = reactive<{ name: Notice; label: string; hidden?: boolean; wanted: boolean }[]>([
  { name: 'token-expiry', label: 'An API token expires soon', wanted: true },
  { name: 'source-failure', label: 'A source has failed', wanted: true },
  { name: 'review-decision', label: 'A review of your work is decided', hidden: !requireReview, wanted: true },
  {
    name: 'review-request',
    label: 'Something waits for your review',
    hidden: !requireReview || !props.account.siteAdmin,
    wanted: true,
  },
]);
const email = ref('');
const mailbox = useLoadOnce(async () => {
  const loaded = await bodyOf(api.GET('/users/{user}/mailbox', { params }));
  email.value = loaded.verifying?.email ?? loaded.email ?? '';
  for (const notice of notices) notice.wanted = !loaded.muted.includes(notice.name);
  return loaded;
});

async function sendLink(): Promise<void> {
  mailbox.data = await bodyOf(api.POST('/address-verifications', { body: { email: email.value } }));
  if (!mailbox.data.verifying) throw faultAt('email', 'This is your verified address already.');
}

async function saveNotices(): Promise<void> {
  const muted = notices.filter(({ wanted }) => !wanted).map(({ name }) => name);
  await api.PATCH('/users/{user}/mailbox', { params, body: { muted } });
}
</script>

<template>
  <WhenLoaded v-slot="{ data }" :of="mailbox">
    <ActionForm class="card address" :action="sendLink" submit="Send a link" done="The link is on its way.">
      <h2>Your address</h2>
      <p v-if="data.email" class="row">
        {{ data.email }}
        <span class="badge" :class="data.verified ? 'tone-good' : 'tone-warn'">{{
          data.verified ? 'Verified' : 'Not verified'
        }}</span>
      </p>
      <p v-if="!data.verified">
        Until you verify an address, you get no notices{{
          about.passwords ? ' and cannot reset a forgotten password' : ''
        }}.
      </p>
      <p v-if="data.verifying?.mail === 'failed'" class="notice tone-bad">
        The link could not be sent to {{ data.verifying.email }}. Check the address and try again, or ask
        <OperatorContact />
      </p>
      <p v-else-if="data.verifying" class="notice tone-info">
        Open the link in the mail to {{ data.verifying.email }}. It works until
        <DateText :value="data.verifying.expiresAt" with-time />.
      </p>
      <TextField
        v-model="email"
        name="email"
        label="E-mail address"
        hint="A new address becomes yours when you use the link. Only you and site admins see it."
        type="email"
        autocomplete="email"
        required
      />
    </ActionForm>
    <ActionForm v-if="data.verified" class="card" :action="saveNotices" submit="Save notices" done="Saved.">
      <h2>Notices</h2>
      <p>You are always told of new tokens, keys and trusted publishers, changes to your sign-in, and quarantines.</p>
      <template v-for="notice in notices" :key="notice.name">
        <CheckField v-if="!notice.hidden" v-model="notice.wanted">{{ notice.label }}</CheckField>
      </template>
    </ActionForm>
  </WhenLoaded>
</template>

<style scoped>
.address {
  overflow-wrap: anywhere;
}
</style>
