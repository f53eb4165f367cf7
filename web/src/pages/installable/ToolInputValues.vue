<script setup lang="ts">
/** The type of an input, what it may be set to, and what Galaxy's form starts it with. */
import { computed } from 'vue';
import type { Tool } from '../../api/types';
import { counted } from '../../format';

const FOLDED_FROM = 7;

const props = defineProps<{ input: Tool['inputs'][number] }>();

const choices = computed(() => props.input.choices ?? []);
const total = computed(() => choices.value.length + (props.input.moreChoices ?? 0));
const defaults = computed(() =>
  props.input.default?.map((value) => {
    if (props.input.type === 'boolean') return value === 'true' ? 'yes' : 'no';
    return choices.value.find((choice) => choice.value === value)?.label ?? value;
  }),
);
const range = computed(() => {
  const { min, max } = props.input;
  if (min && max) return `From ${min} to ${max}`;
  return min ? `At least ${min}` : max && `At most ${max}`;
});
</script>

<template>
  <p>{{ input.type }}<span v-if="input.multiple" class="muted">, several</span></p>
  <div class="small">
    <p v-if="input.formats.length" class="muted">{{ input.formats.join(', ') }}</p>
    <p v-if="defaults"><span class="muted">Default:</span> {{ defaults.join('; ') }}</p>
    <p v-if="range" class="muted">{{ range }}</p>
    <p v-if="input.choicesFrom" class="muted">Choices from {{ input.choicesFrom }}</p>
    <details v-if="total" :open="total < FOLDED_FROM">
      <summary class="muted">{{ counted(total, 'choice') }}</summary>
      <ul>
        <li v-for="{ value, label } in choices" :key="value">
          {{ label }} <code v-if="value && value !== label" class="muted">{{ value }}</code>
        </li>
        <li v-if="input.moreChoices" class="muted">and {{ input.moreChoices }} more, in the tool's file</li>
      </ul>
    </details>
  </div>
</template>

<style scoped>
ul {
  margin: 0;
  padding-left: 1.1rem;
}
</style>
