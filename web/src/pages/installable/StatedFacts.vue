<script setup lang="ts">
/** The licence and the links of the shown revision, and the installable's where those have changed since. */
import { computed } from 'vue';
import ExternalLink from '../../components/ExternalLink.vue';
import { useInstallable } from './context';
import { useRevisionRecord } from './record';

const { installable, revision } = useInstallable();
const { record, isFront } = useRevisionRecord();

const license = computed(() => (revision.value ? revision.value.license?.text : installable.value.license));
const links = computed(() => {
  const stated = (label: string, field: 'homepage' | 'sourceUrl'): Record<string, string | null> => {
    const [own, today] = [revision.value?.statement[field], installable.value[field]];
    if (own === undefined) return { [isFront.value ? label : `${label} today`]: today };
    return { [label]: own, [`${label} today`]: isFront.value && today !== own ? today : null };
  };
  const { documentationUrl, bugTrackerUrl, feedbackUrl } = record.value;
  return {
    ...stated('Homepage', 'homepage'),
    ...stated('Source', 'sourceUrl'),
    Documentation: documentationUrl,
    Bugs: bugTrackerUrl,
    Feedback: feedbackUrl,
  };
});
</script>

<template>
  <dt>Licence</dt>
  <dd>
    {{ license ?? 'Not stated' }}
    <p v-if="revision?.license" class="muted small">{{ revision.license.note }}</p>
    <p v-if="isFront && installable.license && installable.license !== license" class="muted small">
      The installable's licence today is {{ installable.license }}.
    </p>
  </dd>
  <template v-for="(url, label) in links" :key="label">
    <template v-if="url">
      <dt>{{ label }}</dt>
      <dd class="one-line"><ExternalLink :url :title="url" /></dd>
    </template>
  </template>
</template>
