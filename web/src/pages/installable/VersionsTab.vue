<script setup lang="ts">
import DateText from '../../components/DateText.vue';
import OwnerLink from '../../components/OwnerLink.vue';
import RemarkText from '../../components/RemarkText.vue';
import RevisionBadges from '../../components/RevisionBadges.vue';
import { formatSize } from '../../format';
import { comparePath, viewPath } from '../../links';
import { isWarning } from '../../standing';
import { useInstallable } from './context';
import RevisionActions from './RevisionActions.vue';
import RevisionLink from './RevisionLink.vue';
import SignatureBadge from './SignatureBadge.vue';

const { installable, revisions, tabPath } = useInstallable();
</script>

<template>
  <p v-if="revisions.length > 1"><RouterLink :to="tabPath('compare')">Compare any two versions</RouterLink></p>
  <ul v-if="revisions.length" class="frame bare divided" aria-label="Versions">
    <li v-for="(revision, index) in revisions" :key="revision.version" class="stack tight">
      <div class="row spread">
        <div class="row">
          <h2>
            <RouterLink :to="viewPath(revision)">{{ revision.version }}</RouterLink>
          </h2>
          <span
            v-if="revision.version === installable.latest"
            class="badge"
            :class="{ 'tone-good': !revision.standing.remarks.some(isWarning) }"
            >Latest</span
          >
          <RevisionBadges :revision :without="['latest', 'outdated', 'broken', 'deprecated']" />
          <SignatureBadge :revision />
        </div>
        <div class="row">
          <RouterLink
            v-for="{ version } in revisions.slice(index + 1, index + 2)"
            :key="version"
            class="button small"
            :to="comparePath(revision, version, revision.version)"
          >
            Changes
          </RouterLink>
          <RevisionActions :revision />
        </div>
      </div>
      <p v-if="revision.message" class="keep-lines">{{ revision.message }}</p>
      <p v-if="revision.yanked">
        Yanked: <q>{{ revision.yankReason }}</q>
      </p>
      <p v-if="revision.quarantined">
        Quarantined: <q>{{ revision.quarantineReason }}</q>
      </p>
      <p
        v-for="(remark, place) in revision.standing.remarks.filter(
          ({ state }) => state === 'blocked' || state === 'affected',
        )"
        :key="place"
      >
        <RemarkText :remark />
      </p>
      <p v-if="revision.replacement">Replaced by <RevisionLink :to="revision.replacement" /></p>
      <p class="row muted small">
        <span
          ><DateText :value="revision.publishedAt ?? revision.createdAt" with-time /> by
          <OwnerLink :name="revision.uploader"
        /></span>
        <span>{{ formatSize(revision.size) }}</span>
        <span v-if="revision.changeset"
          >changeset <code>{{ revision.changeset }}</code></span
        >
        <span
          >sha256 <code>{{ revision.sha256 }}</code></span
        >
      </p>
    </li>
  </ul>
  <p v-else class="empty">Nothing is published yet.</p>
</template>
