<script setup lang="ts">
import { computed, ref, shallowRef } from 'vue';
import { api, bodyOf } from '../../api/client';
import { setSession } from '../../api/session';
import { saveBytes } from '../../api/transfers';
import type { Me, Session, SignInChanged } from '../../api/types';
import ActionButton from '../../components/ActionButton.vue';
import CopyBox from '../../components/CopyBox.vue';
import DateText from '../../components/DateText.vue';
import DialogButton from '../../components/DialogButton.vue';
import OwnerLink from '../../components/OwnerLink.vue';
import WhenLoaded from '../../components/WhenLoaded.vue';
import { useLoadOnce } from '../../composables/load';
import { mayUsePassword } from '../../composables/shed';
import CodeField from './CodeField.vue';
import SecondFactorSetup from './SecondFactorSetup.vue';
import TokensLeft from './TokensLeft.vue';

const FEW_CODES = 3;
const NEXT_CODE = 'A code that you have not signed in with, or a recovery code.';

const props = defineProps<{ account: Me }>();
const factor = useLoadOnce(() =>
  bodyOf(api.GET('/users/{user}/second-factor', { params: { path: { user: props.account.name } } })),
);
const setup = shallowRef<{ secret: string; uri: string }>();
const tokens = shallowRef<SignInChanged>();
const [code, recoveryCodes] = [ref(''), shallowRef<string[]>()];
const codesText = computed(() => recoveryCodes.value?.join('\n') ?? '');

async function begin(): Promise<void> {
  setup.value = await bodyOf(api.POST('/me/second-factor/setup'));
}

async function show(reply: { session: Session | null; recoveryCodes?: string[] }, left?: SignInChanged): Promise<void> {
  setSession(reply.session ?? undefined);
  [setup.value, code.value, recoveryCodes.value, tokens.value] = [undefined, '', reply.recoveryCodes, left];
  await factor.reload();
}

async function renewCodes(): Promise<void> {
  await show(await bodyOf(api.POST('/me/second-factor/recovery-codes', { body: { code: code.value } })));
}

async function turnOff(): Promise<void> {
  await show(await bodyOf(api.POST('/me/second-factor/off', { body: { code: code.value } })));
}
</script>

<template>
  <section class="card stack">
    <h2>Second factor</h2>
    <div v-if="recoveryCodes" class="notice tone-good stack tight" role="status">
      <strong>Keep these recovery codes now. They are not shown again.</strong>
      <p>Each works once in place of a code, if you lose the app.</p>
      <CopyBox :text="codesText" label="the recovery codes" />
      <p>
        <button class="small" @click="saveBytes(`${codesText}\n`, `shed-recovery-codes-${account.name}.txt`)">
          Save as a file
        </button>
      </p>
      <TokensLeft v-if="tokens" :of="tokens" />
    </div>
    <WhenLoaded v-slot="{ data }" :of="factor">
      <p v-if="data.since" class="row">
        <span class="badge tone-good">On</span>
        <span>since <DateText :value="data.since" /></span>
        <span :class="data.recoveryCodesLeft > FEW_CODES ? 'muted' : 'badge tone-warn'"
          >Recovery codes left: {{ data.recoveryCodesLeft }}</span
        >
      </p>
      <p v-else>With a second factor, your password signs in only together with a code from an authenticator app.</p>
      <p v-if="!mayUsePassword(account.name)" class="muted">
        This shed takes no passwords now, but yours is kept. You need a second factor only for a group that requires
        one.
      </p>
      <p v-if="account.providers.length" class="muted">
        A sign-in through a linked provider takes no code here, so protect that account too.
      </p>
      <p v-for="{ group, suspendedAt } in data.requiredBy" :key="group" :class="{ 'notice tone-warn': suspendedAt }">
        The group <OwnerLink :name="group" /> requires one beside a password, and suspends a member who lacks it.
        <template v-if="suspendedAt">
          You are suspended there. {{ data.since ? 'Ask' : 'Turn it on, and then ask' }} an admin of the group to
          confirm you.
        </template>
      </p>
      <div class="row">
        <ActionButton :class="{ primary: !data.since }" :action="begin">{{
          data.since ? 'Move to another app' : 'Set up'
        }}</ActionButton>
        <template v-if="data.since">
          <DialogButton label="New recovery codes" title="Replace your recovery codes?" :action="renewCodes">
            <p>The present ones stop working, and you are signed out everywhere else.</p>
            <CodeField v-model="code" :hint="NEXT_CODE" />
          </DialogButton>
          <DialogButton
            class="danger"
            label="Turn off"
            title="Turn off the second factor?"
            :action="turnOff"
            done="The second factor is off."
          >
            <p>Your password will then be enough to sign in. You are signed out everywhere else.</p>
            <p v-if="account.hasPassword && data.requiredBy.length" class="notice tone-warn">
              This suspends you in {{ data.requiredBy.map(({ group }) => group).join(', ') }}, until you have a factor
              again and another admin confirms you.
            </p>
            <CodeField v-model="code" :hint="NEXT_CODE" />
          </DialogButton>
        </template>
      </div>
      <SecondFactorSetup
        v-if="setup"
        :user="account.name"
        :factor="data"
        :setup
        @done="show($event, $event)"
        @close="setup = undefined"
      />
    </WhenLoaded>
  </section>
</template>
