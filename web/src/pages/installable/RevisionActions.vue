<script setup lang="ts">
import { ref, shallowRef } from 'vue';
import { api, at } from '../../api/client';
import { uploadSignature } from '../../api/transfers';
import type { RevisionSummary } from '../../api/types';
import ActionButton from '../../components/ActionButton.vue';
import DialogButton from '../../components/DialogButton.vue';
import FileField from '../../components/FileField.vue';
import TextField from '../../components/TextField.vue';
import { me } from '../../composables/shed';
import { parseName } from '../../format';
import { useInstallable } from './context';
import PrivateActions from './PrivateActions.vue';

const REVISION = '/installables/{owner}/{name}/revisions/{version}';

const props = defineProps<{ revision: RevisionSummary }>();
const { installable, reload } = useInstallable();
const [reason, replacement] = [ref(''), ref('')];
const signature = shallowRef<File>();

async function withdraw(how: 'yank' | 'quarantine'): Promise<void> {
  await api.PUT(`${REVISION}/${how}`, { ...at(props.revision), body: { reason: reason.value } });
  await reload();
}

async function undo(what: 'yank' | 'quarantine' | 'replacement'): Promise<void> {
  await api.DELETE(`${REVISION}/${what}`, at(props.revision));
  await reload();
}

async function replace(): Promise<void> {
  const text = replacement.value.trim();
  const {
    owner,
    name,
    version = 'latest',
  } = text.includes('/') ? parseName(text) : { ...props.revision, version: text };
  await api.PUT(`${REVISION}/replacement`, { ...at(props.revision), body: { owner, name, version } });
  await reload();
}

async function sign(): Promise<void> {
  if (signature.value) await uploadSignature(props.revision, signature.value);
  await reload();
}
</script>

<template>
  <template v-if="installable.role">
    <DialogButton
      v-if="!revision.quarantined"
      class="small"
      label="Sign"
      :title="`Sign ${revision.version}`"
      :action="sign"
      done="Signed."
    >
      <p>Download the archive, and run <code>gpg --detach-sign</code> on it with a key that the shed knows.</p>
      <FileField v-model="signature" name="signature" label="Signature" required />
    </DialogButton>
    <template v-if="revision.public">
      <ActionButton
        v-if="revision.replacement"
        class="small"
        :action="() => undo('replacement')"
        done="The replacement is removed."
        >Remove replacement</ActionButton
      >
      <DialogButton
        v-else
        class="small"
        label="Replace"
        :title="`What replaces ${revision.version}?`"
        :action="replace"
        done="Replaced."
      >
        <TextField
          v-model="replacement"
          label="Replacement"
          hint="Another version of this one, or owner/name@version."
          required
        />
      </DialogButton>
      <ActionButton v-if="revision.yanked" class="small" :action="() => undo('yank')" done="The yank is undone."
        >Undo yank</ActionButton
      >
      <DialogButton
        v-else
        class="small danger"
        label="Yank"
        :title="`Yank ${revision.version}?`"
        :action="() => withdraw('yank')"
        done="Yanked."
      >
        <p>It is no longer chosen for anyone who names no version. Exact pins still work, and you can undo this.</p>
        <TextField v-model="reason" name="reason" label="Reason" required />
      </DialogButton>
    </template>
    <PrivateActions v-else :revision />
  </template>
  <template v-if="me?.siteAdmin">
    <ActionButton
      v-if="revision.quarantined"
      class="small"
      :action="() => undo('quarantine')"
      done="The quarantine is lifted."
      >Lift quarantine</ActionButton
    >
    <DialogButton
      v-else
      class="small danger"
      label="Quarantine"
      :title="`Quarantine ${revision.version}?`"
      :action="() => withdraw('quarantine')"
      done="Quarantined."
    >
      <p>For malware. It blocks this revision, and every other with the same files, even for those who pin them.</p>
      <TextField v-model="reason" name="reason" label="Reason" required />
    </DialogButton>
  </template>
</template>
