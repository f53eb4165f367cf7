<script setup lang="ts">
import { computed } from 'vue';
import { signInWith } from '../../api/oauth';
import { about } from '../../composables/shed';

const props = defineProps<{ next: string; forSignUp?: boolean }>();
const providers = computed(() =>
  about.value.providerDetails.filter(({ signup }) => !props.forSignUp || signup !== 'closed'),
);
</script>

<template>
  <div v-if="providers.length" class="stack tight">
    <button
      v-for="{ name, label } in providers"
      :key="name"
      :class="{ primary: !about.passwords }"
      @click="signInWith(name, next)"
    >
      Continue with {{ label }}
    </button>
  </div>
</template>

<style scoped>
button {
  white-space: normal;
}
</style>
