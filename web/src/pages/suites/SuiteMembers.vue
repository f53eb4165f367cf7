<script setup lang="ts">
import { computed } from 'vue';
import type { Revision } from '../../api/types';
import { me } from '../../composables/shed';
import { counted, fullName } from '../../format';
import { useInstallable } from '../installable/context';
import { isWarning } from '../../standing';
import PinTable from '../installable/PinTable.vue';
import RefreshPins from './RefreshPins.vue';

const props = defineProps<{ revision: Revision }>();
const { installable } = useInstallable();
const heading = computed(() => {
  const { members } = props.revision;
  const warned = members.filter(({ standing }) => standing.remarks.some(isWarning)).length;
  const old = members.filter(({ standing }) => standing.remarks.some(({ state }) => state === 'outdated')).length;
  return [counted(members.length, 'member'), warned && `${warned} with a warning`, old && `${old} behind`]
    .filter(Boolean)
    .join(', ');
});
const behind = computed(() => props.revision.members.filter(({ outdated }) => outdated).length);
</script>

<template>
  <section class="stack tight">
    <div class="row spread">
      <h2>{{ heading }}</h2>
      <div v-if="me" class="row">
        <RefreshPins v-if="installable.role && behind && !revision.outdated" :revision />
        <RouterLink
          class="button small"
          :to="{ path: '/suite-builder', query: { suite: `${fullName(revision)}@${revision.version}` } }"
        >
          {{ installable.role ? 'Change members' : 'Copy to a suite of yours' }}
        </RouterLink>
      </div>
    </div>
    <PinTable label="Members" :pins="revision.members" />
  </section>
</template>
