<script setup lang="ts">
/** Lets a group's admin require a second factor, see whom that suspends, and confirm those members afterwards. */
import { computed } from 'vue';
import { api, bodyOf } from '../../api/client';
import type { Group } from '../../api/types';
import DateText from '../../components/DateText.vue';
import DialogButton from '../../components/DialogButton.vue';
import OwnerLink from '../../components/OwnerLink.vue';
import WhenLoaded from '../../components/WhenLoaded.vue';
import { useLoad } from '../../composables/load';
import { me } from '../../composables/shed';

const props = defineProps<{ group: Group }>();
const path = computed(() => ({ group: props.group.name }));
const rule = useLoad(
  () => props.group,
  () => bodyOf(api.GET('/groups/{group}/second-factor', { params: { path: path.value } })),
  { keep: true },
);
const exposed = computed(() => rule.data?.members.filter((member) => member.exposed).map(({ name }) => name) ?? []);
const suspended = computed(() => rule.data?.members.filter((member) => member.suspended) ?? []);

/** A refusal may come of a change to the members, so they are loaded again in either case. */
async function change(required: boolean): Promise<void> {
  const body = { required, suspend: exposed.value };
  await api.PUT('/groups/{group}/second-factor', { params: { path: path.value }, body }).finally(rule.reload);
}

/** A refusal may come of a credential that is newer than the list, so that is loaded again in either case. */
async function confirm(user: string, shown: { id: string }[]): Promise<void> {
  const params = { path: { ...path.value, user }, query: { accept: shown.map(({ id }) => id).join() } };
  await api.DELETE('/groups/{group}/suspensions/{user}', { params }).finally(rule.reload);
}
</script>

<template>
  <section class="card stack readable">
    <h2>Second factor</h2>
    <WhenLoaded v-slot="{ data: { required } }" :of="rule">
      <template v-if="required">
        <p>
          Members who have a password need a second factor. One who lacks it is suspended, and has no rights through the
          group.
        </p>
        <div
          v-for="{ name, exposed: lacks, secondFactorSince, newCredentials } in suspended"
          :key="name"
          class="row spread"
        >
          <span><OwnerLink :name /> <span class="badge tone-warn">Suspended</span></span>
          <span v-if="lacks" class="muted">Has no second factor yet</span>
          <DialogButton
            v-else
            class="small"
            label="Confirm"
            :aria-label="`Confirm ${name}`"
            :title="`Give ${name} their rights?`"
            :action="() => confirm(name, newCredentials)"
            done="The member is confirmed."
          >
            <p>Their second factor has been on since <DateText :value="secondFactorSince ?? ''" with-time />.</p>
            <p>Someone with a stolen password could have turned it on, so ask {{ name }} first whether they did.</p>
            <div v-if="newCredentials.length" class="notice tone-warn stack tight">
              <p>
                These were added during the suspension, and would get the rights too. Ask about each, and have
                {{ name }} remove any that is not theirs.
              </p>
              <ul>
                <li v-for="{ id, kind, createdAt } in newCredentials" :key="id">
                  {{ kind === 'token' ? 'An API token' : 'A linked provider' }},
                  <DateText :value="createdAt" with-time />
                </li>
              </ul>
            </div>
          </DialogButton>
        </div>
        <div>
          <DialogButton
            label="Stop requiring it"
            title="Stop requiring a second factor?"
            :action="() => change(false)"
            done="A second factor is no longer required."
          >
            <p>A member's password will then be enough to act for {{ group.name }}, and all suspensions end.</p>
          </DialogButton>
        </div>
      </template>
      <template v-else>
        <p>The group can require a second factor, so that a stolen password gives no rights in it.</p>
        <p v-if="exposed.includes(me?.name ?? '')">
          To do that, first turn on your own under <RouterLink to="/account">your account</RouterLink>.
        </p>
        <div v-else>
          <DialogButton
            label="Require it"
            title="Require a second factor?"
            :action="() => change(true)"
            done="A second factor is now required."
          >
            <template v-if="exposed.length">
              <p class="notice tone-warn">This suspends the members who have none: {{ exposed.join(', ') }}.</p>
              <p>
                They, their tokens, and the sources and trusted workflows that they added lose the group's rights, until
                they turn one on and an admin confirms them here.
              </p>
            </template>
            <p v-else>No member is suspended by this.</p>
          </DialogButton>
        </div>
      </template>
    </WhenLoaded>
  </section>
</template>
