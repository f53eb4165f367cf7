<script setup lang="ts">
import { computed } from 'vue';
import { allOf, api, bodyOf } from '../../api/client';
import { linkProvider } from '../../api/oauth';
import { setSession } from '../../api/session';
import type { Me } from '../../api/types';
import ActionButton from '../../components/ActionButton.vue';
import DialogButton from '../../components/DialogButton.vue';
import WhenLoaded from '../../components/WhenLoaded.vue';
import { useLoadOnce } from '../../composables/load';
import { about, reloadMe } from '../../composables/shed';

const props = defineProps<{ account: Me }>();
const user = props.account.name;
const identities = useLoadOnce(() =>
  allOf((query) => api.GET('/users/{user}/identities', { params: { path: { user }, query } })),
);
const unlinked = computed(() =>
  about.value.providerDetails.filter(
    ({ name }) => !identities.data?.some(({ provider, usable }) => usable && provider === name),
  ),
);

async function unlink(id: number): Promise<void> {
  const params = { path: { user, identity: String(id) } };
  setSession((await bodyOf(api.DELETE('/users/{user}/identities/{identity}', { params }))).session ?? undefined);
  await Promise.all([reloadMe(), identities.reload()]);
}
</script>

<template>
  <section v-if="about.providers.length || account.providers.length" class="card stack">
    <h2>{{ about.passwords ? 'Other ways to sign in' : 'Ways to sign in' }}</h2>
    <WhenLoaded :of="identities">
      <p v-for="{ id, label, login, usable } in identities.data" :key="id" class="row spread">
        <span>
          {{ label }} <span v-if="login" class="muted">{{ login }}</span> {{ ' '
          }}<span class="badge" :class="{ 'tone-good': usable }">{{ usable ? 'Linked' : 'Turned off' }}</span>
        </span>
        <DialogButton
          class="small"
          label="Unlink"
          :aria-label="`Unlink ${label}`"
          :title="`Unlink ${label}`"
          :action="() => unlink(id)"
          :done="`${label} is unlinked.`"
        >
          <p>
            It will no longer sign in to {{ user }}, and you leave the groups that it put you into. This signs you out
            everywhere else. Tokens that you created here stay.
          </p>
        </DialogButton>
      </p>
      <p v-for="{ name, label } in unlinked" :key="name" class="row spread">
        {{ label }}
        <ActionButton class="small" :action="() => linkProvider(name, '/account')">Link {{ label }}</ActionButton>
      </p>
    </WhenLoaded>
  </section>
</template>
