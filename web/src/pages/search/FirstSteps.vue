<script setup lang="ts">
import { computed } from 'vue';
import CopyBox from '../../components/CopyBox.vue';
import { about } from '../../composables/shed';
import { shellWord } from '../../format';

const commands = computed(() =>
  [
    `export SHED_URL=${shellWord(about.value.url)}`,
    about.value.signup === 'open' ? 'shed signup' : `shed login${about.value.passwords ? '' : ' --with-token'}`,
    'shed publish path/to/your_tool',
  ].join('\n'),
);
</script>

<template>
  <section class="card stack">
    <h2>This shed is empty. Publish the first tool</h2>
    <p>Point <code>shed</code> at a folder that holds a tool's XML file:</p>
    <CopyBox :text="commands" label="the commands" />
    <p>Or <RouterLink to="/publish">upload a tar file here</RouterLink>.</p>
  </section>
</template>
