<script setup lang="ts">
/** The frame of every form whose changes are kept as an edit. The slot holds its fields. */
import ActionForm from '../../components/ActionForm.vue';
import TextField from '../../components/TextField.vue';
import ConflictList from './ConflictList.vue';
import type { Editing } from './editing';

/** `path` is the page of what is edited. */
const props = defineProps<{ editing: Editing; path: string; historyPath: string; action?: () => Promise<void> }>();
const { editing: draft } = props;
</script>

<template>
  <ActionForm class="readable" :action="action ?? draft.save" submit="Save">
    <p v-if="draft.isRestored" class="notice tone-info row spread">
      This form has changes that you made earlier and did not save.
      <button type="button" class="small" @click="draft.discard">Discard them</button>
    </p>
    <slot />
    <TextField
      v-model="draft.comment"
      name="comment"
      label="Why"
      hint="Optional. It is shown in the history."
      maxlength="1000"
    />
    <ConflictList v-if="draft.conflicts.length > 0" :editing :history-path />
    <template #buttons>
      <RouterLink class="button" :to="path" @click.exact="draft.discard">Cancel</RouterLink>
      <slot name="buttons" />
    </template>
  </ActionForm>
</template>
