<script setup lang="ts">
import { computed, ref } from 'vue';
import { useRouter } from 'vue-router';
import { api, at, bodyOf } from '../../api/client';
import type { Edit } from '../../api/types';
import ActionButton from '../../components/ActionButton.vue';
import DialogButton from '../../components/DialogButton.vue';
import TextField from '../../components/TextField.vue';
import { useLoad } from '../../composables/load';
import { moderates } from '../../composables/shed';
import { announce } from '../../composables/toast';

const props = defineProps<{ edit: Edit; last?: number; reload: () => Promise<void> }>();
const router = useRouter();
const comment = ref('');
const params = computed(() => ({ path: { edit: String(props.edit.id) } }));
/** Whether the user may change more than annotations. */
const maintains = useLoad(
  () => props.edit,
  async ({ installable, list }) =>
    installable
      ? !!(await bodyOf(api.GET('/installables/{owner}/{name}', at(installable)))).role
      : (await bodyOf(api.GET('/lists/{list}', { params: { path: { list: String(list?.id) } } }))).editable,
);
const mayUndo = computed(() => maintains.data || props.edit.fields.every((field) => field.startsWith('annotations.')));
const mayRevert = computed(() => props.edit.id !== props.last && (maintains.data || props.edit.installable));

async function correct(how: 'undo' | 'revert'): Promise<void> {
  const scope = how === 'revert' && {
    basedOn: props.last,
    layer: maintains.data ? undefined : ('annotations' as const),
  };
  const body = { comment: comment.value, ...scope };
  const { edit } = await bodyOf(api.POST(`/edits/{edit}/${how}`, { params: params.value, body }));
  announce(edit ? 'Done.' : 'There was nothing to change.');
  comment.value = '';
  if (edit) await router.push(`/edits/${edit.id}`);
}

async function moderate(request: Promise<unknown>): Promise<void> {
  await request;
  await props.reload();
}
</script>

<template>
  <div class="row">
    <template v-if="!edit.hidden && maintains.data !== undefined">
      <DialogButton
        v-if="mayUndo && edit.action !== 'create'"
        label="Undo"
        title="Undo this edit?"
        :action="() => correct('undo')"
      >
        <p>Later edits stay as they are.</p>
        <TextField v-model="comment" label="Why" />
      </DialogButton>
      <DialogButton
        v-if="mayRevert"
        label="Revert to this"
        title="Go back to this edit?"
        :action="() => correct('revert')"
      >
        <p>This takes back all later edits{{ maintains.data ? '' : ' to the annotations' }}.</p>
        <TextField v-model="comment" label="Why" />
      </DialogButton>
    </template>
    <template v-if="moderates">
      <ActionButton
        v-if="!edit.patrolled"
        :action="() => moderate(api.PUT('/edits/{edit}/patrolled', { params }))"
        done="Patrolled."
      >
        Mark as patrolled
      </ActionButton>
      <ActionButton
        v-if="edit.hidden"
        :action="() => moderate(api.DELETE('/edits/{edit}/hidden', { params }))"
        done="Revealed."
      >
        Reveal
      </ActionButton>
      <DialogButton
        v-else
        class="danger"
        label="Hide"
        title="Hide this edit?"
        :action="() => moderate(api.PUT('/edits/{edit}/hidden', { params }))"
        done="Hidden."
      >
        <p>Only moderators will see its text, author and comment. Whatever of it is still shown is taken back.</p>
      </DialogButton>
    </template>
  </div>
</template>
