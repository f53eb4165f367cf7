<script setup lang="ts">
import { computed } from 'vue';
import ExternalLink from '../../components/ExternalLink.vue';
import CommunitySection from '../record/CommunitySection.vue';
import SuiteMembers from '../suites/SuiteMembers.vue';
import { useInstallable } from './context';
import DeclaredContents from './DeclaredContents.vue';
import DownloadChart from './DownloadChart.vue';
import InstallSnippets from './InstallSnippets.vue';
import LogEntry from './LogEntry.vue';
import MainDocument from './MainDocument.vue';
import { useRevisionRecord } from './record';
import RevisionFacts from './RevisionFacts.vue';
import RevisionWarnings from './RevisionWarnings.vue';
import SharedToolIds from './SharedToolIds.vue';
import WorkflowTools from './WorkflowTools.vue';
import WorkflowUses from './WorkflowUses.vue';

const { installable, revision, tabPath } = useInstallable();
const { isFront } = useRevisionRecord();
const description = computed(() => {
  const { description, synopsis } = installable.value;
  // Lines were wrapped for a .shed.yml. Only paragraphs and list items keep their breaks.
  return description === synopsis ? '' : description.replace(/(?<=\S) ?\n(?=[^\s\d*-])/g, ' ');
});
const isAnnotated = computed(() =>
  Object.entries(installable.value.annotations).some(
    ([name, value]) => (name === 'notes' || Array.isArray(value)) && (value as string | string[]).length > 0,
  ),
);
</script>

<template>
  <div class="with-aside">
    <div class="stack">
      <div v-if="description">
        <p v-if="!isFront" class="muted small">The installable's description today:</p>
        <p class="keep-lines">{{ description }}</p>
      </div>
      <CommunitySection v-if="isAnnotated" />
      <p v-if="installable.type === 'external'" class="empty">
        It is hosted elsewhere<template v-if="installable.homepage"
          >: <ExternalLink :url="installable.homepage"
        /></template>
      </p>
      <p v-else-if="!revision" class="empty">
        Nothing is published yet.
        <RouterLink v-if="installable.role" :to="tabPath('upload')">Upload the first revision</RouterLink>
      </p>
      <p v-else-if="revision.quarantined" class="empty">The contents of this revision are blocked.</p>
      <template v-else>
        <RevisionWarnings :revision />
        <SuiteMembers v-if="installable.type === 'suite'" :revision />
        <DeclaredContents :revision />
        <WorkflowTools v-if="revision.workflows.length" :revision />
        <MainDocument :revision />
        <WorkflowUses v-if="revision.tools.length" />
      </template>
    </div>
    <aside class="stack" aria-label="Installing and facts">
      <InstallSnippets v-if="revision && !revision.quarantined" :revision />
      <RevisionFacts />
      <LogEntry v-if="revision?.public" :revision />
      <SharedToolIds />
      <DownloadChart v-if="revision" />
    </aside>
  </div>
</template>

<style scoped>
aside {
  gap: 1.75rem;
}
@media (width < 62rem) {
  /* The install command comes before the long text, and the other facts after it. */
  aside {
    display: contents;
  }
  aside > .install {
    order: -1;
  }
}
</style>
