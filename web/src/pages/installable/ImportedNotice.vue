<script setup lang="ts">
import ExternalLink from '../../components/ExternalLink.vue';
import { me } from '../../composables/shed';
import { useInstallable } from './context';
import HandOverButton from './HandOverButton.vue';

const { installable, reload } = useInstallable();
</script>

<template>
  <div class="notice tone-info row spread">
    <p v-if="installable.type === 'external'">
      <strong>Listed from a file.</strong> Its record is edited in <ExternalLink :url="installable.importedFrom" />.
      Anyone can annotate it here.
    </p>
    <p v-else>
      <strong>Imported and read-only.</strong> It follows <ExternalLink :url="installable.importedFrom" /> until a site
      admin hands it over.
    </p>
    <HandOverButton v-if="me?.siteAdmin" class="small" title="Hand it over?" :reload>
      Its new controller can publish to it here. Imports will no longer update it, and this cannot be undone.
    </HandOverButton>
  </div>
</template>
