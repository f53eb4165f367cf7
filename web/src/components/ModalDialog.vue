<script setup lang="ts">
/** Open from the moment it is mounted. The browser traps the focus, and gives it back on `close`. */
import { onMounted, useId, useTemplateRef } from 'vue';

defineProps<{ title: string }>();
const emit = defineEmits<{ close: [] }>();
const dialog = useTemplateRef<HTMLDialogElement>('dialog');
const id = useId();

onMounted(() => dialog.value?.showModal());
</script>

<template>
  <Teleport to="body">
    <dialog ref="dialog" class="card" :aria-labelledby="id" @close="emit('close')">
      <div class="stack">
        <h2 :id>{{ title }}</h2>
        <slot :close="() => dialog?.close()" />
      </div>
    </dialog>
  </Teleport>
</template>

<style scoped>
dialog {
  width: 32rem;
  margin: auto;
  color: inherit;
}
dialog::backdrop {
  background: rgb(10 13 25 / 60%);
}
</style>
