<script setup lang="ts">
/** Whatever stands against using this revision, each with the way forward. */
import { api, at, bodyOf } from '../../api/client';
import DateText from '../../components/DateText.vue';
import OwnerLink from '../../components/OwnerLink.vue';
import { useLoad } from '../../composables/load';
import { comparePath, viewPath } from '../../links';
import { useInstallable } from './context';
import ImportedNotice from './ImportedNotice.vue';
import PrivateActions from './PrivateActions.vue';
import ReviewNotice from './ReviewNotice.vue';
import RevisionLink from './RevisionLink.vue';

const { installable, revision, tabPath } = useInstallable();

// If this fails, the banner still names the first step.
const upgradePath = useLoad(
  () => revision.value?.replacement && revision.value,
  async (from) =>
    from && (await bodyOf(api.GET('/installables/{owner}/{name}/revisions/{version}/upgrade-path', at(from)))).items,
);
</script>

<template>
  <div class="stack tight">
    <ReviewNotice v-if="installable.review" />
    <ImportedNotice v-if="installable.readOnly" />
    <p v-if="installable.deprecated" class="notice tone-warn">
      <strong>Deprecated.</strong> <q>{{ installable.deprecationReason }}</q>
      <template v-if="installable.successor"> Use <RevisionLink :to="installable.successor" /> instead.</template>
      <template v-else>
        {{ installable.type === 'external' ? '' : 'It still installs.' }}
        <RouterLink :to="{ path: '/', query: { tag: installable.tags[0] } }">Look for another</RouterLink>.
      </template>
    </p>
    <p v-if="installable.annotations.broken" class="notice tone-bad">
      <strong>Reported as broken</strong> by <OwnerLink :name="installable.annotations.broken.by" /> on
      <DateText :value="installable.annotations.broken.at" />: <q>{{ installable.annotations.broken.reason }}</q>{{
        ' '
      }}
      <RouterLink :to="tabPath('history')">See the history</RouterLink>.
    </p>
    <template v-if="revision">
      <p
        v-if="revision.quarantined || revision.yanked"
        class="notice"
        :class="revision.quarantined ? 'tone-bad' : 'tone-warn'"
      >
        <template v-if="revision.quarantined">
          <strong>Quarantined.</strong> <q>{{ revision.quarantineReason }}</q> Its files are blocked. Remove it wherever
          it is installed.
        </template>
        <template v-else
          ><strong>Yanked.</strong> <q>{{ revision.yankReason }}</q> Exact pins to it still work.
        </template>
        <RouterLink v-if="installable.latest" :to="viewPath({ ...revision, version: installable.latest })"
          >Use {{ installable.latest }} instead</RouterLink
        >
        <RouterLink v-else :to="tabPath('versions')">See all versions</RouterLink>.
      </p>
      <p v-else-if="revision.outdated && installable.latest" class="notice tone-info">
        <strong>Not the latest version.</strong>{{ ' ' }}
        <RouterLink :to="viewPath({ ...revision, version: installable.latest })"
          >Go to {{ installable.latest }}</RouterLink
        >, or
        <RouterLink :to="comparePath(revision, revision.version, installable.latest)">see what changed</RouterLink>.
      </p>
      <p v-if="revision.replacement" class="notice tone-warn">
        <strong>Replaced.</strong> Move to <RevisionLink :to="revision.replacement" /><template
          v-for="step in upgradePath.data?.slice(1)"
          :key="viewPath(step)"
          >, then to <RevisionLink :to="step" /></template
        >.
      </p>
      <div v-if="!revision.public && !installable.review" class="notice tone-info row spread">
        <p><strong>Private.</strong> Only maintainers can see it, and Galaxy cannot install it.</p>
        <div class="row"><PrivateActions :revision /></div>
      </div>
    </template>
  </div>
</template>

<style scoped>
.stack:not(:has(*)) {
  display: none;
}
</style>
