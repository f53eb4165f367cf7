<script setup lang="ts">
import { computed, ref } from 'vue';
import { allOf, api, at } from '../../api/client';
import { asApiError } from '../../api/problems';
import ActionButton from '../../components/ActionButton.vue';
import DialogButton from '../../components/DialogButton.vue';
import OwnerLink from '../../components/OwnerLink.vue';
import SelectField from '../../components/SelectField.vue';
import TextField from '../../components/TextField.vue';
import WhenLoaded from '../../components/WhenLoaded.vue';
import { useLoadOnce } from '../../composables/load';
import { useOnward } from '../../composables/onward';
import { useInstallable } from './context';
import HandOverButton from './HandOverButton.vue';

const ROLES = { maintainer: 'Maintainer: may publish, yank and edit', admin: 'Admin: may also change access' };
const OTHER_ROLE = { maintainer: 'admin', admin: 'maintainer' } as const;
type Role = keyof typeof ROLES;
const GRANT = '/installables/{owner}/{name}/grants/{grantee}';

const { installable, reload } = useInstallable();
const isAdmin = computed(() => installable.value.role === 'admin');
const grants = useLoadOnce(() =>
  allOf((query) => api.GET('/installables/{owner}/{name}/grants', { params: { path: installable.value, query } })),
);
const [newcomer, role] = [ref(''), ref<Role>('maintainer')];
const onward = useOnward();

/** A change of access may be to the user's own, and an installable under review is then hidden from them. */
async function reloadAccess(): Promise<void> {
  const isHidden = await api.GET('/installables/{owner}/{name}', at(installable.value)).then(
    () => false,
    (error: unknown) => asApiError(error).code === 'not-found',
  );
  await (isHidden ? onward.push('/') : Promise.all([grants.reload(), reload()]));
}

/** The page says which role it shows, so that giving access never demotes, and a change of role never gives access. */
async function setRole(grantee: string, wanted: Role, expectedRole: Role | null): Promise<void> {
  await api.PUT(GRANT, { ...at({ ...installable.value, grantee }), body: { role: wanted, expectedRole } });
  await reloadAccess();
}

async function grant(): Promise<void> {
  await setRole(newcomer.value.trim(), role.value, null);
  [newcomer.value, role.value] = ['', 'maintainer'];
}

async function revoke(grantee: string): Promise<void> {
  await api.DELETE(GRANT, at({ ...installable.value, grantee }));
  await reloadAccess();
}
</script>

<template>
  <section class="card stack">
    <h2>Access</h2>
    <WhenLoaded v-slot="{ data }" :of="grants">
      <ul class="bare stack tight" aria-label="Access">
        <li><OwnerLink :name="installable.controller" /> <span class="badge">in control</span></li>
        <li v-for="held in data" :key="held.name" class="row spread">
          <span
            ><OwnerLink :name="held.name" /> <span class="badge">{{ held.role }}</span></span
          >
          <span v-if="isAdmin" class="row">
            <ActionButton
              class="small"
              :aria-label="`Make ${OTHER_ROLE[held.role]}: ${held.name}`"
              :action="() => setRole(held.name, OTHER_ROLE[held.role], held.role)"
              done="The role is changed."
              >Make {{ OTHER_ROLE[held.role] }}</ActionButton
            >
            <ActionButton
              class="small danger"
              :aria-label="`Remove ${held.name}`"
              :action="() => revoke(held.name)"
              done="Removed."
              >Remove</ActionButton
            >
          </span>
        </li>
      </ul>
    </WhenLoaded>
    <div v-if="isAdmin" class="row">
      <DialogButton label="Give access" title="Give access" :action="grant" done="Access is given.">
        <TextField v-model="newcomer" name="grantee" label="User or group" required pattern=".*\w.*" />
        <SelectField v-model="role" name="role" label="Role" :options="ROLES" />
      </DialogButton>
      <HandOverButton class="danger" title="Hand over control?" :reload="reloadAccess">
        The name stays. All present access ends, yours too, and only the new controller can give it back.
      </HandOverButton>
    </div>
  </section>
</template>
