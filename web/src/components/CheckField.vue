<script setup lang="ts">
const checked = defineModel<boolean>({ required: true });
</script>

<template>
  <label class="check"
    ><input v-model="checked" type="checkbox" /><span><slot /></span
  ></label>
</template>
