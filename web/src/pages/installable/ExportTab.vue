<script setup lang="ts">
import { api, at, bodyOf } from '../../api/client';
import CopyBox from '../../components/CopyBox.vue';
import WhenLoaded from '../../components/WhenLoaded.vue';
import { useLoad } from '../../composables/load';
import { useInstallable } from './context';
import CreditTree from './CreditTree.vue';
import DownloadLink from './DownloadLink.vue';
import EnvironmentFiles from './EnvironmentFiles.vue';

const CITATION_FORMATS = { bibtex: 'BibTeX', csl: 'CSL-JSON', cff: 'CITATION.cff' };

const { installable, revision } = useInstallable();
const facts = useLoad(
  () => ({
    owner: installable.value.owner,
    name: installable.value.name,
    version: revision.value?.version ?? 'latest',
  }),
  async (path) => {
    const [credit, addresses] = await Promise.all([
      bodyOf(api.GET('/installables/{owner}/{name}/revisions/{version}/credits', at(path))),
      bodyOf(api.GET('/installables/{owner}/{name}/revisions/{version}/addresses', at(path))),
    ]);
    return { credit, ...addresses };
  },
);
</script>

<template>
  <WhenLoaded v-slot="{ data }" :of="facts">
    <template v-if="revision">
      <section class="stack tight">
        <h2>Cite</h2>
        <p class="muted">This version, all that it pins, and the works that their authors ask to have cited.</p>
        <p class="row">
          <DownloadLink
            v-for="(label, format) in CITATION_FORMATS"
            :key="format"
            :revision
            part="citation"
            :query="`?format=${format}`"
            >{{ label }}</DownloadLink
          >
        </p>
        <CreditTree :credit="data.credit" />
      </section>
      <EnvironmentFiles :key="revision.version" :revision />
      <section class="stack tight">
        <h2>Bill of materials</h2>
        <p class="muted">All that it consists of and needs, with hashes, licences and package URLs.</p>
        <p><DownloadLink :revision part="sbom">CycloneDX SBOM</DownloadLink></p>
      </section>
    </template>
    <section v-if="data.trs" class="stack tight">
      <h2>GA4GH TRS</h2>
      <p class="muted">
        For TRS clients.
        {{ data.workflows.length > 0 ? "The overview has each workflow's own URL, for Galaxy." : '' }}
      </p>
      <CopyBox :text="data.trs" label="the TRS URL" />
    </section>
    <section v-if="data.oci" class="stack tight">
      <h2>OCI</h2>
      <p class="muted">An artifact with its archive, metadata and SBOM, for ORAS and skopeo.</p>
      <CopyBox
        :text="`oras pull ${data.trs?.startsWith('http:') ? '--plain-http ' : ''}${data.oci}`"
        label="the ORAS command"
      />
    </section>
  </WhenLoaded>
</template>
