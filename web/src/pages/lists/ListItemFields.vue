<script setup lang="ts">
/** One item in the list editor. The slot holds its buttons. */
import type { InstallableRef } from '../../api/types';
import FieldNotes from '../../components/FieldNotes.vue';
import { useField } from '../../composables/fields';
import { fullName } from '../../format';

const props = defineProps<{ name: string }>();
const item = defineModel<InstallableRef & Record<'version' | 'note', string>>({ required: true });
const field = useField(props);
</script>

<template>
  <li class="stack tight">
    <div class="row">
      <strong class="grows">{{ fullName(item) }}</strong>
      <slot />
    </div>
    <div class="fields">
      <input
        v-model="item.version"
        v-bind="field.aria"
        :aria-label="`Version of ${fullName(item)}`"
        placeholder="The latest version"
      />
      <input v-model="item.note" :aria-label="`Note on ${fullName(item)}`" placeholder="A note" maxlength="500" />
    </div>
    <FieldNotes :field />
  </li>
</template>
