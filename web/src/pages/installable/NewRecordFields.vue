<script setup lang="ts">
import SelectField from '../../components/SelectField.vue';
import { TYPE_NAMES } from '../../format';
import NameFields from './NameFields.vue';
import type { NewRecord } from './new-record';
import TagsField from './TagsField.vue';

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
