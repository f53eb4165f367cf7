<script setup lang="ts">
/** Shows each field that someone else has changed too, with the values to choose from. */
import { useId } from 'vue';
import { counted } from '../../format';
import { fieldLabel, linesOf } from '../history/words';
import type { Editing, Side } from './editing';

defineProps<{ editing: Editing; historyPath: string }>();
const SIDES: Record<Side, string> = { mine: 'Keep mine', theirs: 'Keep theirs', both: 'Combine both' };
const id = useId();
</script>

<template>
  <section class="notice tone-warn stack" aria-label="Conflicts">
    <p role="alert">
      <strong>Nothing of yours is saved yet.</strong>
      Since you began, another edit has changed {{ counted(editing.conflicts.length, 'field') }} that you changed too.
      Choose what to keep, and save. <RouterLink :to="historyPath">See the history</RouterLink>; your changes wait here.
    </p>
    <fieldset v-for="conflict in editing.conflicts" :key="conflict.field">
      <legend>{{ fieldLabel(conflict.field) }}</legend>
      <div class="fields">
        <div v-for="(value, side) in editing.sidesOf(conflict)" :key="side" class="frame side">
          <label class="check">
            <input
              type="radio"
              required
              :name="`${id}-${conflict.field}`"
              :checked="conflict.side === side"
              :aria-describedby="`${id}-${conflict.field}-${side}`"
              @change="editing.settle(conflict, side)"
            /><strong>{{ SIDES[side] }}</strong>
          </label>
          <div :id="`${id}-${conflict.field}-${side}`" class="value" tabindex="0">
            <p v-if="linesOf(value).length === 0" class="muted">Empty</p>
            <p v-else class="keep-lines">{{ linesOf(value).join('\n') }}</p>
          </div>
        </div>
      </div>
    </fieldset>
  </section>
</template>

<style scoped>
fieldset {
  min-width: 0;
}
.fields {
  align-items: stretch;
  gap: 0.5rem;
}
.side {
  padding: 0.2rem 0.8rem 0.6rem;
}
.check {
  align-items: center;
}
.side:has(:checked) {
  border-color: var(--accent);
}
.value {
  max-height: 20rem;
  overflow-y: auto;
  overflow-wrap: anywhere;
}
</style>
