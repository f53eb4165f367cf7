<script setup lang="ts">
import { computed } from 'vue';
import type { InstallableRef } from '../../api/types';
import RevisionBadges from '../../components/RevisionBadges.vue';
import { useLoadOnce } from '../../composables/load';
import { fullName } from '../../format';
import { viewPath } from '../../links';
import { listRevisions } from '../installable/context';
import { removeMember } from './draft';

const props = defineProps<{ member: InstallableRef }>();
const version = defineModel<string>({ required: true });
const revisions = useLoadOnce(() => listRevisions(props.member));

const pinned = computed(() => revisions.data?.find((revision) => revision.version === version.value));

const choices = computed(() => {
  const known = (revisions.data ?? []).map(({ version: value, standing: { remarks } }) => {
    const state = value === version.value ? undefined : remarks[0]?.label;
    return { value, label: state ? `${value} (${state})` : value };
  });
  // The pinned version is a choice even before the others are known, or after it was discarded.
  return pinned.value ? known : [{ value: version.value, label: version.value }, ...known];
});
const isGone = computed(() => revisions.error?.code === 'not-found' || (revisions.data && !pinned.value));
</script>

<template>
  <li>
    <div class="row">
      <RouterLink :to="viewPath({ ...member, version })">{{ fullName(member) }}</RouterLink>
      <RevisionBadges v-if="pinned" :revision="pinned" />
      <span v-else-if="isGone" class="badge tone-bad">No longer here</span>
    </div>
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
.row {
  grid-column: 1 / -1;
  row-gap: 0.15rem;
}
select {
  min-height: 0;
  padding-block: 0.2rem;
}
</style>
