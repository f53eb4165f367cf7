<script setup lang="ts">
/** Asks which account an identity is for, after a provider has confirmed it: a new one, or one that is signed in to. */
import { ref } from 'vue';
import { useRouter } from 'vue-router';
import { api, bodyOf } from '../../api/client';
import { CHOICE_PATH, forgetPendingIdentity, type Pending, pendingIdentity } from '../../api/oauth';
import { setSession } from '../../api/session';
import ActionForm from '../../components/ActionForm.vue';
import TextField from '../../components/TextField.vue';
import { about, me, reloadMe } from '../../composables/shed';
import { useTitle } from '../../composables/title';

const router = useRouter();
const pending = pendingIdentity();
const offer = pending?.newAccount;
const name = ref(offer && !offer.nameTaken ? offer.name : '');
const email = ref(offer && !offer.emailTaken ? (offer.email ?? '') : '');
if (!pending) void router.replace('/sign-in');

async function leaveFor(path: string): Promise<void> {
  forgetPendingIdentity();
  await router.replace(path);
}

async function create({ ticket, next }: Pending): Promise<void> {
  const body = { ticket, name: name.value, email: email.value.trim() || null };
  const session = await bodyOf(api.POST('/auth/sign-up', { body }));
  // A new session loads the page anew, and this one would then have nothing to ask.
  await leaveFor(next).finally(() => setSession(session));
}

async function link({ ticket, heldBy, next }: Pending): Promise<void> {
  await api.POST('/identities', { body: { ticket, from: heldBy ?? undefined } });
  await reloadMe();
  await leaveFor(next);
}
useTitle(() => 'Choose your account');
</script>

<template>
  <div v-if="pending" class="narrow stack">
    <h1>Choose your account</h1>
    <p>
      {{ pending.label }} has confirmed who you are<template v-if="pending.login"
        >: <strong>{{ pending.login }}</strong></template
      >.
      <template v-if="pending.heldBy"
        >Here, that signs in to the account <strong>{{ pending.heldBy }}</strong>.</template
      >
      <template v-else>No account here is linked to that yet.</template>
    </p>

    <ActionForm
      v-if="me"
      class="card"
      :action="() => link(pending!)"
      :submit="`${pending.heldBy ? 'Move' : 'Link'} it to ${me.name}`"
      :done="`${pending.label} now signs in to ${me.name}.`"
    >
      <p>
        If that is you, {{ pending.label }} can sign you in as <strong>{{ me.name }}</strong> from now on.
      </p>
      <p v-if="pending.heldBy">
        {{ pending.heldBy }} is then signed out, and is disabled unless it has another way to sign in. Its groups, keys
        and tokens do not move.
      </p>
    </ActionForm>

    <template v-else>
      <section class="card stack">
        <h2>I have an account here</h2>
        <p v-if="offer?.emailTaken" class="notice tone-info">An account here has your address, {{ offer.email }}.</p>
        <p v-else-if="offer?.nameTaken" class="notice tone-info">
          The name {{ offer.name }} is taken here. Is it yours?
        </p>
        <p>Sign in to it the way you did before, and {{ pending.label }} can be linked to it.</p>
        <p v-if="!about.passwords" class="muted">If it has only a password, ask an admin of this shed.</p>
        <p>
          <RouterLink class="button" :to="{ path: '/sign-in', query: { next: CHOICE_PATH } }"
            >Sign in to link it</RouterLink
          >
        </p>
      </section>
      <ActionForm v-if="offer" class="card" :action="() => create(pending!)" submit="Create account">
        <h2>I am new here</h2>
        <TextField
          v-model.trim="name"
          name="name"
          label="Name"
          hint="It becomes part of tool ids, so it cannot be changed."
          autocomplete="username"
          autocapitalize="none"
          required
        />
        <TextField
          v-model="email"
          name="email"
          label="E-mail address"
          hint="You may leave it out. Only you and site admins see it."
          type="email"
          autocomplete="email"
        />
      </ActionForm>
      <p v-else-if="!pending.heldBy" class="muted">
        You cannot create an account with this sign-in. To get one, ask an admin of this shed.
      </p>
    </template>
    <p><button @click="leaveFor(me ? pending.next : '/sign-in')">Cancel</button></p>
  </div>
</template>
