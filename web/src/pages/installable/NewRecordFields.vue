<script setup lang="ts">
import type { InstallableRef, InstallableType } from '../../api/types';
import SelectField from '../../components/SelectField.vue';
import { TYPE_NAMES } from '../../format';
import NameFields from './NameFields.vue';
import TagsField from './TagsField.vue';

export type NewRecord = InstallableRef & { type: InstallableType; synopsis: string; tags: string[] };

const record = defineModel<NewRecord>({ required: true });
</script>

<template>
  <NameFields v-model:owner="record.owner" v-model:name="record.name" v-model:synopsis="record.synopsis" />
  <div class="fields">
    <SelectField
      v-model="record.type"
      name="type"
      label="Type"
      hint="It is final with the first public revision."
      :options="TYPE_NAMES"
    />
    <TagsField v-model="record.tags" />
  </div>
</template>
