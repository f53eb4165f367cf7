<script setup lang="ts">
/** A table that scrolls sideways, by keyboard too, where the screen is narrow. An empty column name is for buttons. */
defineProps<{ label: string; columns: string[] }>();
</script>

<template>
  <div class="frame" role="group" :aria-label="label" tabindex="0">
    <table :aria-label="label">
      <thead>
        <tr>
          <th v-for="column in columns" :key="column" scope="col">
            {{ column }}<span v-if="!column" class="visually-hidden">Actions</span>
          </th>
        </tr>
      </thead>
      <tbody>
        <slot />
      </tbody>
    </table>
  </div>
</template>

<style scoped>
div {
  position: relative;
  overflow-x: auto;
}
</style>
