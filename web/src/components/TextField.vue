<script setup lang="ts">
import { useId } from 'vue';

defineOptions({ inheritAttrs: false });
defineProps<{ label: string; hint?: string; rows?: number }>();
const text = defineModel<string>({ required: true });
const id = useId();
</script>

<template>
  <div class="field">
    <label :for="id">{{ label }}</label>
    <textarea v-if="rows" :id v-model="text" :rows v-bind="$attrs" :aria-describedby="hint && `${id}-hint`" />
    <input v-else :id v-model="text" v-bind="$attrs" :aria-describedby="hint && `${id}-hint`" />
    <p v-if="hint" :id="`${id}-hint`" class="muted small">{{ hint }}</p>
  </div>
</template>
