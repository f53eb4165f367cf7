<script setup lang="ts">
/** Galaxy links to /repository?repository_id=, and sometimes adds a changeset. */
import { api, bodyOf } from '../../api/client';
import WhenLoaded from '../../components/WhenLoaded.vue';
import { useLoadOnce } from '../../composables/load';
import { useOnward } from '../../composables/onward';
import { useQuery } from '../../composables/query';
import { viewPath } from '../../links';

const onward = useOnward();
const [installableId, version] = [useQuery('repository_id').value, useQuery('changeset_revision').value];
const redirect = useLoadOnce(async () => {
  const found =
    installableId && (await bodyOf(api.GET('/installables/{installableId}', { params: { path: { installableId } } })));
  await onward.replace(found ? viewPath({ ...found, version }) : '/');
});
</script>

<template>
  <WhenLoaded :of="redirect" />
</template>
