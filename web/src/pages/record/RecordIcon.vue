<script setup lang="ts">
/** Only an image of the archive is shown: the site loads nothing from elsewhere. */
import { useLoad } from '../../composables/load';
import { imageTypeOf, loadContent } from '../../markup/file-content';
import { useInstallable } from '../installable/context';
import { useRevisionRecord } from '../installable/record';

const { revision, files } = useInstallable();
const { record } = useRevisionRecord();
const icon = useLoad(
  () => files.value.find(({ path }) => path === record.value.icon && imageTypeOf(path)),
  async (file) => file && revision.value && loadContent(revision.value, file),
);
</script>

<template>
  <img v-if="icon.data?.kind === 'image'" :src="icon.data.url" alt="" width="40" height="40" />
</template>

<style scoped>
img {
  align-self: center;
  object-fit: contain;
}
</style>
