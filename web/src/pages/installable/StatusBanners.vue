<script setup lang="ts">
/** Whatever stands against using this revision, and the one way forward. */
import { computed } from 'vue';
import DateText from '../../components/DateText.vue';
import MoveAdvice from '../../components/MoveAdvice.vue';
import OwnerLink from '../../components/OwnerLink.vue';
import RemarkText from '../../components/RemarkText.vue';
import { isWarning, TONES } from '../../standing';
import { useInstallable } from './context';
import ImportedNotice from './ImportedNotice.vue';
import PrivateActions from './PrivateActions.vue';
import ReviewNotice from './ReviewNotice.vue';
import RevisionLink from './RevisionLink.vue';

const { installable, revision, tabPath } = useInstallable();
const remarks = computed(() => revision.value?.standing.remarks ?? []);
// The installable tells of these two itself, since it may have no revision.
const ofRevision = computed(() =>
  remarks.value.filter((remark) => isWarning(remark) && remark.state !== 'broken' && remark.state !== 'deprecated'),
);
const isOnlyBehind = computed(() => remarks.value[0]?.state === 'outdated');
const tone = computed(() => {
  const tones = [
    ...ofRevision.value.map(({ state }) => TONES[state]),
    installable.value.annotations.broken && TONES.broken,
    installable.value.deprecated && TONES.deprecated,
    isOnlyBehind.value && 'tone-info',
  ];
  return ['tone-bad', 'tone-warn', 'tone-info'].find((each) => tones.includes(each));
});
</script>

<template>
  <div class="stack tight">
    <ReviewNotice v-if="installable.review" />
    <ImportedNotice v-if="installable.readOnly" />
    <div v-if="tone" class="notice standing" :class="tone">
      <p v-for="(remark, index) in ofRevision" :key="index">
        <strong v-if="remark.state !== 'affected'">{{ remark.label }}.</strong> <RemarkText :remark />
        <template v-if="remark.state === 'quarantined'">
          Its files are blocked. Remove it wherever it is installed.</template
        >
        <template v-else-if="remark.state === 'yanked' && revision?.standing.installs">
          Exact pins to it still work.</template
        >
      </p>
      <p v-if="installable.annotations.broken">
        <strong>Reported as broken</strong> by <OwnerLink :name="installable.annotations.broken.by" /> on
        <DateText :value="installable.annotations.broken.at" />: <q>{{ installable.annotations.broken.reason }}</q>{{
          ' '
        }}
        <RouterLink :to="tabPath('history')">See the history</RouterLink>.
      </p>
      <p v-if="installable.deprecated">
        <strong>Deprecated.</strong> <q>{{ installable.deprecationReason }}</q>
        {{ revision?.standing.installs ? 'It still installs.' : '' }}
      </p>
      <p v-if="isOnlyBehind"><strong>Not the latest version.</strong></p>
      <MoveAdvice v-if="revision?.standing.moveTo" :revision />
      <p v-else-if="!revision && installable.successor">Use <RevisionLink :to="installable.successor" /> instead.</p>
      <p v-else-if="installable.deprecated">
        <RouterLink :to="{ path: '/', query: { tag: installable.tags[0] } }">Look for another</RouterLink>.
      </p>
      <p v-else-if="isOnlyBehind || ofRevision.some(({ state }) => state !== 'affected')">
        <RouterLink :to="tabPath('versions')">See all versions</RouterLink>.
      </p>
    </div>
    <div v-if="revision && !revision.public && !installable.review" class="notice tone-info row spread">
      <p><strong>Private.</strong> Only maintainers can see it, and Galaxy cannot install it.</p>
      <div class="row"><PrivateActions :revision /></div>
    </div>
  </div>
</template>

<style scoped>
.stack:not(:has(*)) {
  display: none;
}
.standing > p + p {
  margin-top: 0.3rem;
}
</style>
