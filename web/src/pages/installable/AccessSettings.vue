<script setup lang="ts">
import { computed, ref } from 'vue';
import { allOf, api, at } from '../../api/client';
import ActionButton from '../../components/ActionButton.vue';
import DialogButton from '../../components/DialogButton.vue';
import OwnerLink from '../../components/OwnerLink.vue';
import SelectField from '../../components/SelectField.vue';
import TextField from '../../components/TextField.vue';
import WhenLoaded from '../../components/WhenLoaded.vue';
import { useLoadOnce } from '../../composables/load';
import { useInstallable } from './context';

const ROLES = { maintainer: 'Maintainer: may publish, yank and edit', admin: 'Admin: may also change access' };
const GRANT = '/installables/{owner}/{name}/grants/{grantee}';

const { installable, reload } = useInstallable();
const isAdmin = computed(() => installable.value.role === 'admin');
const grants = useLoadOnce(() =>
  allOf((query) => api.GET('/installables/{owner}/{name}/grants', { params: { path: installable.value, query } })),
);
const [newcomer, controller] = [ref(''), ref('')];
const role = ref<keyof typeof ROLES>('maintainer');

/** A change of access may be to the user's own. */
async function change(request: Promise<unknown>): Promise<void> {
  await request;
  await Promise.all([grants.reload(), reload()]);
}

function grant(): Promise<void> {
  return change(
    api.PUT(GRANT, { ...at({ ...installable.value, grantee: newcomer.value.trim() }), body: { role: role.value } }),
  );
}

function revoke(grantee: string): Promise<void> {
  return change(api.DELETE(GRANT, at({ ...installable.value, grantee })));
}

function handOver(): Promise<void> {
  const body = { controller: controller.value.trim() };
  return change(api.PUT('/installables/{owner}/{name}/controller', { ...at(installable.value), body }));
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
          <ActionButton
            v-if="isAdmin"
            class="small danger"
            :aria-label="`Remove ${held.name}`"
            :action="() => revoke(held.name)"
            done="Removed."
            >Remove</ActionButton
          >
        </li>
      </ul>
    </WhenLoaded>
    <div v-if="isAdmin" class="row">
      <DialogButton label="Give access" title="Give access, or change a role" :action="grant" done="Access is given.">
        <TextField v-model="newcomer" name="name" label="User or group" required pattern=".*\w.*" />
        <SelectField v-model="role" name="role" label="Role" :options="ROLES" />
      </DialogButton>
      <DialogButton class="danger" label="Hand over" title="Hand over control?" :action="handOver" done="Handed over.">
        <p>The name stays. All present access ends, yours too, and only the new controller can give it back.</p>
        <TextField v-model="controller" name="controller" label="User or group" required />
      </DialogButton>
    </div>
  </section>
</template>
