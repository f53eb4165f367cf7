<script setup lang="ts">
/** What can be undone until the first public revision. */
import { computed, ref } from 'vue';
import { api, at } from '../../api/client';
import { ApiError } from '../../api/problems';
import DialogButton from '../../components/DialogButton.vue';
import SelectField from '../../components/SelectField.vue';
import { useOnward } from '../../composables/onward';
import { announce } from '../../composables/toast';
import { fullName, TYPE_NAMES } from '../../format';
import { ownerPath, viewPath } from '../../links';
import { listRevisions, useInstallable } from './context';

const onward = useOnward();
const { installable, revisions, reload } = useInstallable();
const type = ref(installable.value.type);
const versions = computed(() => revisions.value.map(({ version }) => version).join(', '));

/** Returns whether revisions are to be discarded, and refuses if there is one that the dialog has not named. */
async function agreedToDiscard(): Promise<boolean> {
  const named = new Set(revisions.value.map(({ sha256 }) => sha256));
  if ((await listRevisions(installable.value)).every(({ sha256 }) => named.has(sha256))) return named.size > 0;
  await reload();
  throw new ApiError('has-revisions', 'Nothing was done, because a revision has come meanwhile.', 'Look at it again.');
}

async function retype(): Promise<void> {
  const { owner, name, type: before } = installable.value;
  const body = { type: type.value, discardRevisions: await agreedToDiscard() };
  await api.PUT('/installables/{owner}/{name}/type', { ...at({ owner, name }), body });
  announce(`Its type is ${type.value === before ? 'still' : 'now'} ${TYPE_NAMES[type.value]}.`);
  // The address may name a revision that is gone.
  await onward.replace(viewPath({ owner, name }, 'settings'));
  await reload();
}

async function remove(): Promise<void> {
  const { owner, name } = installable.value;
  const query = { discardRevisions: String(await agreedToDiscard()) };
  await api.DELETE('/installables/{owner}/{name}', { params: { path: { owner, name }, query } });
  await onward.replace(ownerPath(owner));
}
</script>

<template>
  <section class="card stack">
    <h2>Type and name</h2>
    <p class="muted">
      Until it has a public revision, it can get another type, and an admin of it can delete it to free its name.
    </p>
    <div class="row">
      <DialogButton label="Change type" :title="`Change the type of ${installable.name}?`" :action="retype">
        <SelectField v-model="type" name="type" label="Type" :options="TYPE_NAMES" />
        <p v-if="versions">
          A new type discards its revisions for good, so you would upload them again: {{ versions }}.
        </p>
      </DialogButton>
      <DialogButton
        v-if="installable.role === 'admin'"
        class="danger"
        label="Delete"
        :title="`Delete ${fullName(installable)}?`"
        :action="remove"
        :done="`Deleted ${fullName(installable)}.`"
      >
        <p>Its record, history, grants, sources and webhooks are deleted for good, and it leaves every list.</p>
        <p v-if="versions">Its revisions are discarded: {{ versions }}.</p>
      </DialogButton>
    </div>
  </section>
</template>
