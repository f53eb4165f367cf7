<script setup lang="ts">
import type { Webhook } from '../../api/types';
import FieldGroup from '../../components/FieldGroup.vue';
import TextField from '../../components/TextField.vue';

const EVENTS: Record<Webhook['events'][number], string> = {
  'revision.publish': 'a revision is made public',
  'revision.yank': 'a revision is yanked',
  'revision.unyank': 'a yank is undone',
  'revision.replace': 'a revision is replaced',
  'revision.quarantine': 'a revision is quarantined',
  'revision.unquarantine': 'a quarantine is lifted',
  'installable.deprecate': 'an installable is deprecated',
  'installable.undeprecate': 'a deprecation is ended',
};

const draft = defineModel<Pick<Webhook, 'url' | 'events'>>({ required: true });
</script>

<template>
  <TextField v-model="draft.url" name="url" label="URL" type="url" required />
  <FieldGroup v-slot="{ aria }" name="events" label="Events">
    <label v-for="(meaning, event) in EVENTS" :key="event" class="check">
      <input v-model="draft.events" type="checkbox" :value="event" v-bind="aria" />
      <span
        >{{ event }} <span class="muted">when {{ meaning }}</span></span
      >
    </label>
  </FieldGroup>
</template>
