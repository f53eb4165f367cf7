<script setup lang="ts">
import { computed } from 'vue';
import { useRouter } from 'vue-router';
import { api, at, bodyOf } from '../../api/client';
import type { Revision } from '../../api/types';
import ActionButton from '../../components/ActionButton.vue';
import { me } from '../../composables/shed';
import { announce } from '../../composables/toast';
import { counted, fullName } from '../../format';
import { viewPath } from '../../links';
import { useInstallable } from '../installable/context';
import { isWarning } from '../../standing';
import PinTable from '../installable/PinTable.vue';

const props = defineProps<{ revision: Revision }>();
const router = useRouter();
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

async function refresh(): Promise<void> {
  const { version } = props.revision;
  // A page that shows the latest means the latest, even if another has come since it was loaded.
  const body = { from: version === installable.value.latest ? 'latest' : version, public: props.revision.public };
  const refreshed = await bodyOf(
    api.POST('/installables/{owner}/{name}/suite-revisions/refresh', { ...at(props.revision), body }),
  );
  announce([`Refreshed as ${refreshed.version}.`, ...refreshed.warnings.map(({ message }) => message)].join(' '));
  await router.push(viewPath(refreshed));
}
</script>

<template>
  <section class="stack tight">
    <div class="row spread">
      <h2>{{ heading }}</h2>
      <div v-if="me" class="row">
        <ActionButton v-if="installable.role && behind && !revision.outdated" class="small primary" :action="refresh"
          >Refresh pins</ActionButton
        >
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
