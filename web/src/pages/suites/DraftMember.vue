<script setup lang="ts">
import { computed } from 'vue';
import type { InstallableRef } from '../../api/types';
import { useLoadOnce } from '../../composables/load';
import { fullName } from '../../format';
import { listRevisions } from '../installable/context';
import { removeMember } from './draft';

const props = defineProps<{ member: InstallableRef }>();
const version = defineModel<string>({ required: true });
const revisions = useLoadOnce(() => listRevisions(props.member));

// Until the others are known, the pinned version is the only choice.
const choices = computed(
  () =>
    revisions.data?.map((revision) => {
      const states = [
        revision.outdated && 'older',
        revision.yanked && 'yanked',
        revision.quarantined && 'quarantined',
        !revision.public && 'private',
      ];
      const state = states.findLast(Boolean);
      return { value: revision.version, label: state ? `${revision.version} (${state})` : revision.version };
    }) ?? [{ value: version.value, label: version.value }],
);
</script>

<template>
  <li>
    <span>{{ fullName(member) }}</span>
    <select v-model="version" :aria-label="`Version of ${fullName(member)}`">
      <option v-for="{ value, label } in choices" :key="value" :value>{{ label }}</option>
    </select>
    <button type="button" class="small" :aria-label="`Drop ${fullName(member)}`" @click="removeMember(member)">
      Drop
    </button>
  </li>
</template>

<style scoped>
li {
  display: grid;
  grid-template-columns: minmax(0, 1fr) auto;
  gap: 0.15rem 0.5rem;
}
span {
  grid-column: 1 / -1;
}
select {
  min-height: 0;
  padding-block: 0.2rem;
}
</style>
