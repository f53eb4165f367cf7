<script setup lang="ts">
/** The page of a mailed link. It does nothing until its button is pressed, because mail scanners open links too. */
import { useRoute, useRouter } from 'vue-router';
import { api } from '../../api/client';
import ActionForm from '../../components/ActionForm.vue';
import { about, me, reloadMe } from '../../composables/shed';
import { useTitle } from '../../composables/title';

const [route, router] = [useRoute(), useRouter()];

async function verify(): Promise<void> {
  await api.POST('/address-verifications/confirmation', { body: { secret: route.hash.slice(1) } });
  await reloadMe();
  await router.replace('/account');
}
useTitle(() => 'Verify your address');
</script>

<template>
  <div class="narrow stack">
    <h1>Verify your address</h1>
    <ActionForm :key="route.hash" class="card" :action="verify" submit="Verify" done="Your address is verified.">
      <p>
        The address that got this link will get the notices {{ about.passwords ? 'and reset links' : '' }} of
        <strong>{{ me?.name }}</strong>.
      </p>
    </ActionForm>
    <p><RouterLink to="/account">Ask for a new link on your account page</RouterLink></p>
  </div>
</template>
