<script setup lang="ts">
/** On a phone each row becomes a block of labelled values. An empty column name is for buttons. */
const props = defineProps<{ label: string; columns: string[] }>();
const cellLabels = Object.fromEntries(
  props.columns.map((name, index) => [`--column-${index + 1}`, name ? `"${name}"` : 'none']),
);
</script>

<template>
  <div class="frame" role="group" :aria-label="label" tabindex="0">
    <table :aria-label="label" :style="cellLabels">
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
/* On a phone that is held sideways, buttons wrap and names narrow rather than leave the screen. */
@media (width < 56rem) {
  tbody :deep(td.end) {
    white-space: normal;
  }
  tbody :deep(td.end > *) {
    margin: 0.15rem 0 0.15rem 0.4rem;
  }
  tbody :deep(td.wraps) {
    min-width: 7rem;
  }
}
@media (width < 36rem) {
  thead {
    display: none;
  }
  tbody :deep(tr) {
    display: flex;
    flex-wrap: wrap;
    gap: 0.3rem 1.25rem;
    padding: 0.65rem 0.9rem;
  }
  tbody :deep(tr:first-child) {
    border: 0;
  }
  tbody :deep(:is(td, td.wraps)) {
    min-width: 0;
    padding: 0;
    overflow-wrap: anywhere;
  }
  tbody :deep(td:is(:first-child, .end)) {
    width: 100%;
    text-align: left;
  }
  tbody :deep(td.end) {
    display: flex;
    flex-wrap: wrap;
    gap: 0.4rem;
  }
  tbody :deep(td.end > *) {
    margin: 0;
  }
  tbody :deep(td:empty) {
    display: none;
  }
  tbody :deep(td)::before {
    display: block;
    color: var(--muted);
    font-size: 0.75rem;
  }
  tbody :deep(td:nth-child(2))::before {
    content: var(--column-2);
  }
  tbody :deep(td:nth-child(3))::before {
    content: var(--column-3);
  }
  tbody :deep(td:nth-child(4))::before {
    content: var(--column-4);
  }
  tbody :deep(td:nth-child(5))::before {
    content: var(--column-5);
  }
}
</style>
