<script setup lang="ts">
import { computed } from 'vue';
import DateText from '../../components/DateText.vue';
import ExternalLink from '../../components/ExternalLink.vue';
import FeedLink from '../../components/FeedLink.vue';
import OwnerLink from '../../components/OwnerLink.vue';
import { formatSize } from '../../format';
import { useInstallable } from './context';
import DownloadLink from './DownloadLink.vue';
import { useRevisionRecord } from './record';
import { stateOfSignature } from './signature-state';
import StatedFacts from './StatedFacts.vue';

const { installable, revision } = useInstallable();
const { record } = useRevisionRecord();
const texts = computed(() => {
  const { sponsor, languages, technologies } = record.value;
  return { Sponsor: sponsor, Languages: languages.join(', '), 'Made with': technologies.join(', ') };
});
</script>

<template>
  <section class="stack tight">
    <h2>About</h2>
    <dl class="facts">
      <dt>Maintainer</dt>
      <dd><OwnerLink :name="installable.controller" /></dd>
      <template v-if="record.authors.length">
        <dt>Authors</dt>
        <dd>
          <template v-for="({ name, orcid, url }, index) in record.authors" :key="index"
            >{{ index ? ', ' : '' }}<ExternalLink :url="orcid ?? url ?? null">{{ name }}</ExternalLink></template
          >
        </dd>
      </template>
      <template v-for="(text, label) in texts" :key="label">
        <template v-if="text">
          <dt>{{ label }}</dt>
          <dd>{{ text }}</dd>
        </template>
      </template>
      <StatedFacts />
      <template v-if="installable.importedFrom">
        <dt>Imported from</dt>
        <dd class="one-line"><ExternalLink :url="installable.importedFrom" /></dd>
      </template>
      <dt>News</dt>
      <dd><FeedLink :of="{ owner: installable.owner, name: installable.name }" /></dd>
      <template v-if="revision">
        <dt>{{ revision.public ? 'Published' : 'Uploaded' }}</dt>
        <dd>
          <DateText :value="revision.publishedAt ?? revision.createdAt" />
          <template v-if="!installable.readOnly"> by <OwnerLink :name="revision.uploader" /></template>
        </dd>
        <template v-if="revision.provenance">
          <dt>Repository</dt>
          <dd>
            <ExternalLink :url="revision.provenance.repositoryUrl" /><br />
            <span class="badge tone-good">Trusted publisher</span>
          </dd>
          <dt>Commit</dt>
          <dd>
            <ExternalLink :url="revision.provenance.commitUrl" :title="revision.provenance.commit">
              <code>{{ revision.provenance.commit.slice(0, 12) }}</code>
            </ExternalLink>
            on {{ revision.provenance.ref.replace(/^refs\/\w+\//, '') }}
          </dd>
          <dt>Workflow</dt>
          <dd>{{ revision.provenance.workflow }}</dd>
          <dt>Run</dt>
          <dd>
            <ExternalLink :url="revision.provenance.runUrl">{{ revision.provenance.run }}</ExternalLink>
          </dd>
        </template>
        <template v-if="revision.origin">
          <dt>From</dt>
          <dd><ExternalLink :url="revision.origin.url" /> {{ revision.origin.subdirectory }}</dd>
        </template>
        <template v-if="revision.origin?.commit">
          <dt>Commit</dt>
          <dd>
            <code>{{ revision.origin.commit }}</code>
          </dd>
        </template>
        <template v-if="revision.changeset">
          <dt>Changeset</dt>
          <dd>
            <code>{{ revision.changeset }}</code>
          </dd>
        </template>
        <dt>sha256</dt>
        <dd>
          <code>{{ revision.sha256 }}</code>
        </dd>
        <dt>Signature</dt>
        <dd v-if="!revision.signed">Not signed</dd>
        <dd v-else class="stack tight">
          <p v-for="signature in revision.signatures" :key="signature.armored">
            <span class="badge" :class="signature.status === 'valid' ? 'tone-good' : 'tone-warn'">{{
              stateOfSignature(signature)
            }}</span>
            for <OwnerLink :name="signature.signer" /><br />
            <template v-if="signature.expiresAt"
              >Until <DateText :value="signature.expiresAt" with-time /><br
            /></template>
            <code :title="signature.fingerprint">{{ signature.fingerprint.slice(-16) }}</code>{{ ' ' }}
            <DownloadLink :revision part="signature" :query="`?fingerprint=${signature.fingerprint}`"
              >Signature</DownloadLink
            >
          </p>
        </dd>
        <template v-if="!revision.quarantined">
          <dt>Archive</dt>
          <dd>
            <DownloadLink :revision part="archive">Download {{ formatSize(revision.size) }}</DownloadLink>
          </dd>
        </template>
      </template>
    </dl>
  </section>
</template>

<style scoped>
.facts :deep(.one-line) {
  overflow: hidden;
  text-overflow: ellipsis;
  white-space: nowrap;
}
.facts :deep(.one-line a) {
  outline-offset: -2px;
}
</style>
