<script setup lang="ts">
import { computed, ref } from 'vue';
import { api, at, bodyOf } from '../../api/client';
import { ApiError } from '../../api/problems';
import type { Edit } from '../../api/types';
import ActionButton from '../../components/ActionButton.vue';
import DialogButton from '../../components/DialogButton.vue';
import TextField from '../../components/TextField.vue';
import { useLoad } from '../../composables/load';
import { useOnward } from '../../composables/onward';
import { moderates, myOwners } from '../../composables/shed';
import { announce } from '../../composables/toast';
import { fieldLabel } from './words';

const props = defineProps<{ edit: Edit; last?: number; reload: () => Promise<void> }>();
const onward = useOnward();
const comment = ref('');
const params = computed(() => ({ path: { edit: String(props.edit.id) } }));
const subject = useLoad(
  () => props.edit,
  async ({ installable, list }) => {
    if (installable)
      return { isMaintained: !!(await bodyOf(api.GET('/installables/{owner}/{name}', at(installable)))).role };
    const { editable, owner } = await bodyOf(
      api.GET('/lists/{list}', { params: { path: { list: String(list?.id) } } }),
    );
    return { isMaintained: editable, isOthersList: !myOwners.value.includes(owner) };
  },
);
/** Whether the user may change more than annotations. */
const maintains = computed(() => subject.data?.isMaintained);
/** A site admin sees only the edits of another's list that left it published, so this undo makes it private. */
const undoHidesList = computed(() => subject.data?.isOthersList && props.edit.fields.includes('list.published'));
/** The later edits that stood in the way of the last attempt. */
const blockers = ref(new Set<string>());
const mayUndo = computed(() => maintains.value || props.edit.fields.every((field) => field.startsWith('annotations.')));
const mayRevert = computed(() => props.edit.id !== props.last && (maintains.value || props.edit.installable));

async function correct(how: 'undo' | 'revert'): Promise<void> {
  const scope = how === 'revert' && {
    basedOn: props.last,
    layer: maintains.value ? undefined : ('annotations' as const),
  };
  const body = { comment: comment.value, ...scope };
  blockers.value.clear();
  const request = api.POST(`/edits/{edit}/${how}`, { params: params.value, body });
  const { edit } = await bodyOf(request).catch((error: unknown) => {
    if (!(error instanceof ApiError) || error.code !== 'edit-conflict') throw error;
    blockers.value = new Set(error.findings.flatMap(({ message }) => /edit (\d+)/.exec(message)?.[1] ?? []));
    const causes = error.findings.map(({ path = '', message }) => `${fieldLabel(path)}: ${message}`);
    const advice =
      how === 'undo' ? error.advice : 'Look at that edit. To take it back too, reload this page and revert again.';
    throw new ApiError(error.code, ['Nothing was changed.', ...causes].join('\n'), advice);
  });
  announce(edit ? 'Done.' : 'There was nothing to change.');
  comment.value = '';
  if (edit) await onward.push(how === 'undo' && undoHidesList.value ? '/lists' : `/edits/${edit.id}`);
}

async function moderate(request: Promise<unknown>): Promise<void> {
  await request;
  await props.reload();
}
</script>

<template>
  <div class="row">
    <template v-if="!edit.hidden && subject.data">
      <DialogButton
        v-if="mayUndo && edit.action !== 'create'"
        label="Undo"
        title="Undo this edit?"
        :action="() => correct('undo')"
        @click="blockers.clear()"
      >
        <p>Later edits stay as they are.</p>
        <p v-if="undoHidesList">This makes the list private, and you will no longer see it.</p>
        <TextField v-model="comment" name="comment" label="Why" />
        <p v-for="id in blockers" :key="id">
          <RouterLink :to="`/edits/${id}`">See edit {{ id }}</RouterLink>
        </p>
      </DialogButton>
      <DialogButton
        v-if="mayRevert"
        label="Revert to this"
        title="Go back to this edit?"
        :action="() => correct('revert')"
        @click="blockers.clear()"
      >
        <p>This takes back all later edits{{ maintains ? '' : ' to the annotations' }}.</p>
        <TextField v-model="comment" name="comment" label="Why" />
        <p v-for="id in blockers" :key="id">
          <RouterLink :to="`/edits/${id}`">See edit {{ id }}</RouterLink>
        </p>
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
