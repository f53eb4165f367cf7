<script setup lang="ts">
import { api } from '../../api/client';
import type { Account } from '../../api/types';
import DateText from '../../components/DateText.vue';
import DialogButton from '../../components/DialogButton.vue';
import OwnerLink from '../../components/OwnerLink.vue';
import { mayUsePassword, me } from '../../composables/shed';
import RemoveSecondFactor from './RemoveSecondFactor.vue';
import ResetPassword from './ResetPassword.vue';

const props = defineProps<{ user: Account; reload: () => Promise<void> }>();
const params = { path: { user: props.user.name } };

async function toggle(standing: 'siteAdmin' | 'moderator' | 'disabled'): Promise<void> {
  await api.PATCH('/users/{user}', { params, body: { [standing]: !props.user[standing] } });
  await props.reload();
}
</script>

<template>
  <tr>
    <td class="wraps">
      <div class="row">
        <OwnerLink :name="user.name" />
        <span v-if="user.siteAdmin" class="badge tone-info">Site admin</span>
        <span v-if="user.moderator" class="badge tone-info">Moderator</span>
        <span v-if="user.disabled" class="badge tone-bad">Disabled</span>
      </div>
    </td>
    <td class="wraps">{{ user.email }}</td>
    <td><DateText :value="user.createdAt" /></td>
    <td v-if="user.name === me?.name" class="end muted">You</td>
    <td v-else class="end">
      <ResetPassword v-if="mayUsePassword(user.name)" :user="user.name" />
      <RemoveSecondFactor :user="user.name" />
      <DialogButton
        class="small"
        :label="user.siteAdmin ? 'Demote' : 'Promote'"
        :title="`${user.siteAdmin ? 'Demote' : 'Promote'} ${user.name}?`"
        :action="() => toggle('siteAdmin')"
        :done="`${user.name} is ${user.siteAdmin ? 'no longer' : 'now'} a site admin.`"
      >
        <p>A site admin can do everything, in every account and group.</p>
      </DialogButton>
      <DialogButton
        class="small"
        :label="user.moderator ? 'Dismiss' : 'Appoint'"
        :title="`${user.moderator ? 'Dismiss' : 'Appoint'} ${user.name} as a moderator?`"
        :action="() => toggle('moderator')"
        :done="`${user.name} is ${user.moderator ? 'no longer' : 'now'} a moderator.`"
      >
        <p>A moderator can hide, reveal and patrol edits.</p>
      </DialogButton>
      <DialogButton
        class="small danger"
        :label="user.disabled ? 'Enable' : 'Disable'"
        :title="`${user.disabled ? 'Enable' : 'Disable'} ${user.name}?`"
        :action="() => toggle('disabled')"
        :done="`${user.name} is ${user.disabled ? 'enabled' : 'disabled'}.`"
      >
        <p v-if="user.disabled">
          They can sign in again. The API tokens, sources and trusted workflows that they made work again too.
        </p>
        <p v-else>
          This ends their sessions. Their API tokens, sources and trusted workflows pause until they are enabled. What
          they published stays.
        </p>
      </DialogButton>
    </td>
  </tr>
</template>
