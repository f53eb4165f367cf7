<script setup lang="ts">
import { api } from '../../api/client';
import { setSession } from '../../api/session';
import DialogButton from '../../components/DialogButton.vue';

async function signOutEverywhere(): Promise<void> {
  await api.POST('/auth/logout', { body: { everywhere: true } });
  setSession(undefined);
}
</script>

<template>
  <section class="card stack">
    <h2>Sessions</h2>
    <p>If you stayed signed in on a machine that is not yours, end that session here.</p>
    <div>
      <DialogButton
        label="Sign out everywhere"
        title="Sign out everywhere?"
        :action="signOutEverywhere"
        done="You are signed out everywhere."
      >
        <p>
          This signs you out in every browser, this one too, and on the command line. The API tokens that you created
          stay.
        </p>
      </DialogButton>
    </div>
  </section>
</template>
