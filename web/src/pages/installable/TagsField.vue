<script setup lang="ts">
import { ref, useId } from 'vue';
import { api, bodyOf } from '../../api/client';
import TextField from '../../components/TextField.vue';
import { useLoadOnce } from '../../composables/load';

const tags = defineModel<string[]>({ required: true });
const typed = ref('');
const listId = useId();
// Only suggestions, so the field works without them.
const known = useLoadOnce(() => bodyOf(api.GET('/tags', { params: { query: { limit: 1000 } } })));

function add(): void {
  const tag = typed.value.trim();
  if (tag && !tags.value.some((other) => other.toLowerCase() === tag.toLowerCase())) tags.value = [...tags.value, tag];
  typed.value = '';
}
</script>

<template>
  <div class="stack tight">
    <TextField
      v-model="typed"
      name="tags"
      label="Tags"
      placeholder="Type a tag, and press Enter"
      :list="listId"
      maxlength="100"
      @keydown.enter.prevent="add"
      @change="add"
    />
    <datalist :id="listId">
      <option v-for="{ name } in known.data?.items" :key="name" :value="name" />
    </datalist>
    <div class="row">
      <button
        v-for="tag in tags"
        :key="tag"
        type="button"
        class="small"
        :aria-label="`Remove the tag ${tag}`"
        @click="tags = tags.filter((other) => other !== tag)"
      >
        {{ tag }} ×
      </button>
    </div>
  </div>
</template>

<style scoped>
.row {
  /* Held free, or adding a tag by clicking elsewhere would move what is clicked. */
  min-height: 1.75rem;
}
button {
  white-space: normal;
}
</style>
