<script setup lang="ts">
import { ref } from 'vue';
import { api } from '../../api/client';
import type { Account } from '../../api/types';
import DateText from '../../components/DateText.vue';
import DialogButton from '../../components/DialogButton.vue';
import OwnerLink from '../../components/OwnerLink.vue';
import TextField from '../../components/TextField.vue';
import { me } from '../../composables/shed';

const props = defineProps<{ user: Account; reload: () => Promise<void> }>();
const params = { path: { user: props.user.name } };
const password = ref('');

async function toggle(standing: 'siteAdmin' | 'moderator' | 'disabled'): Promise<void> {
  await api.PATCH('/users/{user}', { params, body: { [standing]: !props.user[standing] } });
  await props.reload();
}

async function resetPassword(): Promise<void> {
  await api.PUT('/users/{user}/password', { params, body: { password: password.value } });
  password.value = '';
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
      <DialogButton
        class="small"
        label="Reset password"
        :title="`Reset the password of ${user.name}`"
        :action="resetPassword"
        done="The password is reset."
      >
        <TextField
          v-model="password"
          name="password"
          label="New password"
          hint="This ends their sessions."
          type="password"
          autocomplete="new-password"
          minlength="8"
          required
        />
      </DialogButton>
      <DialogButton
        class="small"
        :label="user.siteAdmin ? 'Demote' : 'Promote'"
        :title="`${user.siteAdmin ? 'Demote' : 'Promote'} ${user.name}?`"
        :action="() => toggle('siteAdmin')"
        done="Done."
      >
        <p>A site admin can do everything, in every account and group.</p>
      </DialogButton>
      <DialogButton
        class="small"
        :label="user.moderator ? 'Dismiss' : 'Appoint'"
        :title="`${user.moderator ? 'Dismiss' : 'Appoint'} ${user.name} as a moderator?`"
        :action="() => toggle('moderator')"
        done="Done."
      >
        <p>A moderator can hide, reveal and patrol edits.</p>
      </DialogButton>
      <DialogButton
        class="small danger"
        :label="user.disabled ? 'Enable' : 'Disable'"
        :title="`${user.disabled ? 'Enable' : 'Disable'} ${user.name}?`"
        :action="() => toggle('disabled')"
        done="Done."
      >
        <p>A disabled user cannot sign in or use tokens. What they published stays.</p>
      </DialogButton>
    </td>
  </tr>
</template>
